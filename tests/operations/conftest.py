import contextlib
from types import SimpleNamespace

import pytest

from tests.operations.deployment import Deployment
from tests.operations.installing import OFFLINE, PIP, Installed, copy_of_checkout
from tests.operations.processes import PostgreSQL, Process, environment, free_port, run, wait_for
from tests.operations.visitor import Visitor


def pytest_configure(config):
    config.addinivalue_line("markers", "processes: starts real servers; runs only with `-m processes`")


def pytest_collection_modifyitems(config, items):
    if "processes" not in config.option.markexpr:
        slow = [item for item in items if item.get_closest_marker("processes")]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if not item.get_closest_marker("processes")]


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    source, folder = copy_of_checkout(tmp_path_factory.mktemp("source")), tmp_path_factory.mktemp("wheel")
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, source, env=environment(HOME=folder))
    return Installed(next(folder.glob("tierproof-*.whl")), folder)


@pytest.fixture(scope="session")
def postgres(tmp_path_factory):
    with PostgreSQL(tmp_path_factory.mktemp("postgres")) as server:
        yield server


@pytest.fixture(scope="session")
def demo(installed, tmp_path_factory):
    """`tierproof demo`, serving in a home folder of its own."""
    home, port = tmp_path_factory.mktemp("home"), free_port()
    env = installed.environment(HOME=home, PORT=port)
    with Process(["tierproof", "demo"], home / "demo.log", env=env, cwd=home) as server:
        wait_for(Visitor(port).readiness, "the demo", unless_dead=server)
        logins = [line.split()[:3] for line in server.output.splitlines() if "@example.org" in line]
        data_dir = home / ".local/share/tierproof/data-demo"
        yield SimpleNamespace(port=port, logins=logins, home=home, data_dir=data_dir)


@pytest.fixture(scope="session")
def _deployment(installed, postgres, tmp_path_factory):
    with contextlib.ExitStack() as exits:
        yield Deployment(tmp_path_factory.mktemp("deployment"), installed, postgres, exits)


@pytest.fixture
def deployment(_deployment):
    _deployment.wait_until_ready()
    yield _deployment
    # pytest shows this when a test fails.
    for name, process in _deployment.processes.items():
        print(f"--- {name}\n{process.output[-3000:]}")
