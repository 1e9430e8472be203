import re
import subprocess
import sys

from config.locations import BASE_DIR

READ = re.compile(r'env\.\w+\(\s*"([A-Z0-9_]+)"')
INTERNAL = {"TIERPROOF_WITHOUT_SITE"}
# The image or the compose file fixes these.
FIXED_IN_CONTAINERS = {"BIND_ADDRESS", "DATA_DIR", "DEBUG", "PORT", "REDIS_PREFIX"}


def variables():
    sources = [*BASE_DIR.glob("config/*.py"), *BASE_DIR.glob("apps/*/settings.py")]
    return {name for path in sources for name in READ.findall(path.read_text("utf-8"))} - INTERNAL


def test_the_manual_lists_every_setting():
    listed = set(re.findall(r"`([A-Z0-9_]+)`", (BASE_DIR / "docs/operation.md").read_text("utf-8")))
    assert "SECRET_KEY" in variables() and variables() <= listed


def test_an_empty_variable_counts_as_unset(tmp_path):
    env = dict.fromkeys(variables(), "") | {"DATA_DIR": str(tmp_path)}
    script = "from config import settings as s; print(s.TIME_ZONE, s.SESSION_COOKIE_AGE, s.ALLOWED_HOSTS[0])"
    shown = subprocess.run(
        [sys.executable, "-c", script], env=env, cwd=BASE_DIR, capture_output=True, text=True
    )
    assert shown.stdout.split() == ["UTC", "43200", "127.0.0.1"], shown.stderr


def test_the_compose_file_passes_every_setting_on():
    passed = set(re.findall(r"^ +([A-Z0-9_]+):", (BASE_DIR / "docker-compose.yml").read_text(), re.MULTILINE))
    assert variables() - FIXED_IN_CONTAINERS <= passed
