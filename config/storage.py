"""Settings for the database and the stored files."""

from typing import Any

from config.environment import DATA_DIR, HAS_SITE, env, make_data_dir


def _database() -> dict[str, Any]:
    if not HAS_SITE:
        return {"ENGINE": "django.db.backends.dummy"}
    database: dict[str, Any] = (
        env.db_url("DATABASE_URL")
        if env.str("DATABASE_URL", "")
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "tierproof.sqlite3"}
    )
    if database["ENGINE"].endswith("sqlite3"):
        make_data_dir()
        # SQLite has no row locks: taking the write lock at BEGIN is what keeps two writers apart.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
    else:
        options = {"connect_timeout": 10}
    return {
        # A kept connection is tried before each request, so a restart of the database fails none after it.
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
        **database,
        "OPTIONS": {**options, **database.get("OPTIONS", {})},
    }


def files_settings() -> dict[str, Any]:
    if not env.str("S3_BUCKET", ""):
        return {"BACKEND": "apps.operations.storage.folder.FolderStorage"}
    return {
        "BACKEND": "apps.operations.storage.bucket.BucketStorage",
        "OPTIONS": {
            "bucket_name": env.str("S3_BUCKET"),
            "location": env.str("S3_PREFIX", "").strip("/"),
            "endpoint_url": env.str("S3_ENDPOINT_URL", "") or None,
            "region_name": env.str("S3_REGION", "") or None,
            "access_key": env.str("S3_ACCESS_KEY_ID", "") or None,
            "secret_key": env.str("S3_SECRET_ACCESS_KEY", "") or None,
        },
    }


DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Never served as such: every file passes a permission check.
MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": files_settings(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
