from datetime import date

from apps.api.actions import create_token
from apps.statements import models as statements
from apps.statements.actions import save_statement
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_calibration, add_instrument, bare_instrument
from tests.measurements.builders import one_meter, set_emissions, stack
from tests.permissions.matrix import (
    AUTHORITY,
    EDITORS,
    EVERYONE,
    OPERATOR,
    PARTIES,
    READERS,
    SIGNED_IN,
    Row,
    installation,
)
from tests.permissions.rows.assessments import finalised_version, version, version_file, with_draft
from tests.permissions.rows.reviews import item, with_a_submission
from tests.statements.builders import add_device, add_procedure, compare_partner, declare, justify


def token(world):
    return {"token_id": create_token(user=world.editor, name="Example")[0].pk}


def record(build):
    return lambda world: {**installation(world), "pk": build(world).pk}


def measured(world):
    stream = one_meter(world)
    set_emissions(world, stream, emissions_t=2000)
    return {**installation(world), "stream_id": stream.pk}


def of_stream(model, **answers):
    return lambda world: declare(model, world.stream, world.editor, **answers)


def improvement_reporting(world):
    statement = statements.ImprovementReporting(installation=world.installation, last_year=2020)
    return save_statement(statement=statement, by=world.editor)


def records(name, build, readers, *, actions=(), post=EDITORS, **methods):
    """The list, with one record in it, the record and its actions. Only readers know of them."""

    def listed(world):
        build(world)
        return installation(world)

    return {
        f"{name}-list": Row(listed, get=readers, post=post, may_know=readers),
        f"{name}-detail": Row(record(build), get=readers, may_know=readers, **methods),
        **{f"{name}-{action}": Row(record(build), post=EDITORS, may_know=readers) for action in actions},
    }


def reports(name, arguments, readers):
    def case(world):
        return {**arguments(world), "name": "case"}

    def report(world):
        return {**arguments(world), "name": "report"}

    return {
        f"{name}-list": Row(arguments, get=readers, may_know=readers),
        f"{name}-detail": Row(case, get=readers, may_know=readers),
        f"{name}-prepare": Row(report, post=readers, may_know=readers, changes_nothing=True),
    }


def attachment(world):
    return world.attach(world.stream)


def calibration(world):
    return add_calibration(world, bare_instrument(world))


def meter(world):
    return add_delivery(world).meter


ARCHIVING = ("archive", "restore")
REMOVABLE = {"patch": EDITORS, "delete": EDITORS}
STATEMENTS = {
    "justifications": lambda world: justify(world.stream, world.editor),
    "partner-comparisons": lambda world: compare_partner(world.stream, world.editor),
    "supplier-quantities": of_stream(statements.SupplierQuantity, worst_case_known=False),
    "supplier-factors": of_stream(statements.SupplierFactors, proven=True),
    "analyses": of_stream(statements.AnalysisSeries, factor="ncv", material="natural-gas", analysed=[1, 2]),
    "devices": lambda world: add_device(stack(world), world.editor),
    "quality-records": of_stream(
        statements.QualityRecord, kind="qal1", done_date=date(2020, 1, 1), passed=True
    ),
    "procedures": lambda world: add_procedure(world.installation, world.editor),
    "improvement-reports": improvement_reporting,
}

V1 = {
    "me": Row(get=SIGNED_IN),
    "organisations-list": Row(get=SIGNED_IN),
    "rulebook": Row(lambda world: {"rulebook_id": "eu-2021"}, get=SIGNED_IN),
    "calculate": Row(post=SIGNED_IN, changes_nothing=True),
    "installations-list": Row(get=SIGNED_IN, post=EDITORS | {"foreign_admin"}),
    "installations-detail": Row(installation, get=READERS, patch=EDITORS),
    **{f"installations-{action}": Row(installation, post=EDITORS) for action in ARCHIVING},
    **records("engagements", lambda world: world.engagement, OPERATOR, actions=["revoke"]),
    **records("streams", lambda world: world.stream, OPERATOR, actions=ARCHIVING, patch=EDITORS),
    "measurement": Row(measured, get=OPERATOR, put=EDITORS, may_know=OPERATOR),
    "emissions": Row(measured, get=OPERATOR, put=EDITORS, may_know=OPERATOR),
    **records("instruments", add_instrument, READERS, actions=ARCHIVING, patch=EDITORS),
    "instruments-routes": Row(record(add_instrument), get=READERS),
    **records("calibrations", calibration, READERS, actions=["withdraw"], patch=EDITORS),
    **records("deliveries", add_delivery, READERS, **REMOVABLE),
    "deliveries-bulk": Row(installation, post=EDITORS),
    **records("supplier-meters", meter, READERS, post=None, patch=EDITORS),
    **records("meter-evidence", lambda world: add_evidence(world, meter(world)), READERS, **REMOVABLE),
    **records("evidence", attachment, READERS, actions=["withdraw"]),
    "evidence-file": Row(record(attachment), get=READERS),
    **{
        route: row
        for name, build in STATEMENTS.items()
        for route, row in records(name, build, OPERATOR, **REMOVABLE).items()
    },
    "draft": Row(with_draft, get=OPERATOR, may_know=OPERATOR),
    "draft-job": Row(with_draft, get=OPERATOR, may_know=OPERATOR),
    **{
        f"draft-{action}": Row(with_draft, post=EDITORS, may_know=OPERATOR)
        for action in ("calculate", "submit", "notify", "finalise")
    },
    "versions-list": Row(with_a_submission, get=SIGNED_IN),
    "versions-detail": Row(version, get=PARTIES),
    "versions-file": Row(version_file, get=PARTIES),
    "versions-recall": Row(version, post=EDITORS, may_know=PARTIES),
    "versions-record-approval": Row(finalised_version, post=EDITORS),
    "reviews-list": Row(with_a_submission, get=SIGNED_IN),
    "review": Row(version, get=PARTIES),
    **{
        f"review-{action}": Row(version, post=AUTHORITY, may_know=PARTIES)
        for action in ("assign", "accept-unflagged", "decide", "agree", "disagree")
    },
    "review-mark": Row(item, post=AUTHORITY, may_know=PARTIES),
    "review-notes": Row(item, post=AUTHORITY, may_know=PARTIES),
    "review-comments": Row(item, post=AUTHORITY | EDITORS, may_know=PARTIES),
    **reports("reports", version, PARTIES),
    **reports("draft-reports", with_draft, OPERATOR),
}

ROWS = {
    "api:tokens": Row(get=SIGNED_IN, post=SIGNED_IN),
    "api:revoke_token": Row(token, post=frozenset({"editor"}), may_know=frozenset()),
    "api:docs": Row(get=EVERYONE),
    "api:schema": Row(get=EVERYONE),
    **{f"api:v1:{name}": row for name, row in V1.items()},
}
