from django.core.management import call_command

from apps.jobs.running import periodic_task


@periodic_task("operations.clear_sessions", every_seconds=24 * 3600)
def clear_sessions() -> None:
    call_command("clearsessions")
