"""What the environment says about this site."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import environ

from config.locations import BASE_DIR as BASE_DIR
from config.locations import default_data_dir


class Environment(environ.Env):
    def get_value(self, var: str, *args: Any, **kwargs: Any) -> Any:
        """An empty variable counts as unset: a line `NAME=` in .env reaches a container as one."""
        if os.environ.get(var) == "":
            del os.environ[var]
        return super().get_value(var, *args, **kwargs)


env = Environment()

# False for the commands that only read the file they are given.
HAS_SITE = not env.bool("TIERPROOF_WITHOUT_SITE", False)
DATA_DIR = Path(env.str("DATA_DIR", "") or default_data_dir("data")).expanduser().resolve()
BIND_ADDRESS = env.str("BIND_ADDRESS", "127.0.0.1")
PORT = env.int("PORT", 8000)
SITE_URL = env.str("SITE_URL", f"http://127.0.0.1:{PORT}").rstrip("/")


def make_data_dir() -> None:
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)


def stored_secret_key() -> str:
    if not HAS_SITE:
        return secrets.token_urlsafe(50)
    path = DATA_DIR / "secret-key"
    if not path.exists():
        make_data_dir()
        # Linked into place when whole, so that processes starting together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=DATA_DIR) as draft, contextlib.suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
