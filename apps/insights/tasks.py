from django.utils import timezone
from django.utils.translation import gettext as _

from apps.calculation import CaseError, assess
from apps.core.canonical import Document, digest
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.core.findings import describe_faults
from apps.installations.models import Stream
from apps.jobs.models import Job
from apps.jobs.running import job_task
from apps.measurements.snapshot import stream_case


@job_task("insights.monte_carlo", long=True)
def simulate(job: Job) -> Document:
    stream = Stream.objects.get(pk=job.subject_id)
    case = stream_case(stream, timezone.localdate())
    if case is None:
        raise Refused(_("Enter this stream’s quantity first."))
    try:
        result = assess(
            case, job.arguments["trials"], seed=job.arguments["seed"], progress=job.report_progress
        )
    except CaseError as error:
        raise Refused(describe_faults(error, case)) from error
    return {
        "case_digest": digest(case),
        "figures": Documents(case, result).stream_figures[stream.key],
        "findings": [finding for finding in result["findings"] if finding["code"].startswith("monte-carlo")],
    }
