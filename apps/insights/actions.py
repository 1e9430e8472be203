from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.insights.tasks import simulate
from apps.installations.access import editing
from apps.installations.models import Stream
from apps.jobs.models import Job
from apps.jobs.running import enqueue

SIMULATED = verb("stream.simulated", _("Ran a Monte Carlo check of “%(subject)s”"))


def start_monte_carlo(*, stream: Stream, trials: int, seed: int, by: User) -> Job:
    with editing(stream.installation, by):
        arguments = {"trials": trials, "seed": seed}
        Job.objects.filter(task=simulate.name, subject_id=stream.pk).delete()
        record_event(chain=stream.installation_id, verb=SIMULATED, subject=stream, by=by, after=arguments)
        return enqueue(simulate, subject_id=stream.pk, by=by, arguments=arguments)
