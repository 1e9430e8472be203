"""The `tierproof` command, which `manage.py` also runs."""

import os
import sys

from django.core.management import execute_from_command_line

from config.locations import default_data_dir

_HELP = {"help", "--help", "-h", "version", "--version"}
WITHOUT_A_SITE = {"calculate", "check_import", "verify_package", *_HELP}


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else "help"
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if command in WITHOUT_A_SITE or {"--help", "-h"} & set(sys.argv):
        os.environ["TIERPROOF_WITHOUT_SITE"] = "true"
    if command == "demo" and not os.environ.get("DATA_DIR"):
        os.environ["DATA_DIR"] = str(default_data_dir("data-demo"))
    execute_from_command_line(sys.argv)
