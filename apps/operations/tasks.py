from django.core.management import call_command

from apps.assessments.models import Version
from apps.calculation import CaseError, assess
from apps.core.canonical import Document
from apps.core.findings import describe_faults
from apps.jobs.models import Job
from apps.jobs.running import job_task, periodic_task
from apps.operations.verdicts import changed_verdicts


@periodic_task("operations.clear_sessions", every_seconds=24 * 3600)
def clear_sessions() -> None:
    call_command("clearsessions")


@job_task("operations.recalculate_versions", long=True)
def recalculate_versions(job: Job) -> Document:
    count = 0
    changes: list[Document] = []
    failures: list[Document] = []
    versions = Version.objects.filter(pk__in=job.arguments["versions"]).defer("dossier")
    for version in versions.order_by():
        count += 1
        about = {
            "installation": version.installation_name,
            "installation_id": version.installation_id,
            "operator": version.operator_name,
            "permit": version.permit_number,
            "version": version.number,
            "version_id": version.pk,
            "status": version.status,
        }
        try:
            now = assess(version.case)
        except CaseError as error:
            failures.append({**about, "reason": describe_faults(error, version.case)})
        else:
            changes += ({**about, **change} for change in changed_verdicts(version.result, now))
    return {"versions": count, "changes": changes, "failures": failures}
