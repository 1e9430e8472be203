from apps.assessments.snapshot import complete, digest_memo, gather, note_digest
from apps.calculation import CaseError
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.core.findings import describe_faults
from apps.jobs.models import Job
from apps.jobs.running import job_task


@job_task("assessments.calculate", long=True)
def calculate_draft(job: Job) -> Document:
    memo = digest_memo(job.subject_id)
    inputs = gather(memo.installation)
    note_digest(memo, inputs)
    job.report_progress(0.2)
    try:
        documents = complete(
            inputs,
            job.arguments.get("monte_carlo_trials", 0),
            progress=lambda fraction: job.report_progress(0.2 + 0.75 * fraction),
        )
    except CaseError as error:
        raise Refused(describe_faults(error, inputs.case)) from error
    return {
        "inputs_digest": inputs.digest,
        "case": documents.case,
        "result": documents.result,
        "dossier": documents.dossier,
    }
