import io

from django.core.management import CommandError, call_command


def check_records():
    """The command's exit status and what it wrote to standard error."""
    faults = io.StringIO()
    try:
        call_command("check_records", stdout=io.StringIO(), stderr=faults)
    except CommandError as error:
        return error.returncode, faults.getvalue()
    return 0, faults.getvalue()
