import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.audit.models import Event
from apps.core.errors import Refused
from apps.installations.actions import set_stream_archived
from apps.statements.actions import remove_statement, save_statement
from apps.statements.models import Justification, PartnerComparison, Procedure
from apps.statements.snapshot import describe_statements
from tests.statements.builders import COSTS, add_device, add_procedure, compare_partner, justify
from tests.statements.documents import freeze, fuel_case, text_of


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"explanation": ""}, "explanation"),
        ({"ground": "whim"}, "ground"),
        (COSTS, "target_tier"),
        (COSTS | {"target_tier": 3, "life_years": 0}, "life_years"),
        (COSTS | {"target_tier": 3, "investment_eur": -1}, "investment_eur"),
        (COSTS | {"target_tier": 3, "emissions_t": float("nan")}, "emissions_t"),
        ({"topic": "fall-back", "assessed_yearly": None}, "assessed_yearly"),
    ],
)
def test_a_faulty_justification_is_refused_at_its_field(world, fuel, answers, field):
    with pytest.raises(Refused) as refusal:
        justify(fuel, world.editor, **answers)
    assert (refusal.value.field, Justification.objects.count()) == (field, 0)


@pytest.mark.parametrize("person", ["viewer", "verifier", "officer", "foreign_admin"])
def test_only_editors_declare(world, fuel, person):
    with pytest.raises(PermissionDenied):
        justify(fuel, getattr(world, person))


def test_a_statement_cannot_name_another_installations_stream(world, fuel):
    statement = PartnerComparison(
        installation=world.foreign_installation, stream=fuel, has_own=False, from_invoices=False
    )
    with pytest.raises(Refused):
        save_statement(statement=statement, by=world.foreign_admin)


def test_a_second_answer_to_one_topic_is_refused(world, fuel):
    justify(fuel, world.editor)
    with pytest.raises(Refused, match="Someone else"):
        justify(fuel, world.admin)


def test_a_refused_file_leaves_nothing_saved(world):
    procedure = Procedure(
        installation=world.installation, kind="control", summary="Two eyes.", responsible="Lab"
    )
    with pytest.raises(Refused):
        save_statement(statement=procedure, by=world.editor, upload=SimpleUploadedFile("a.pdf", b"plain"))
    assert not Procedure.objects.exists()


def test_removal_is_audited_and_withdraws_the_evidence(world, fuel):
    statement = justify(fuel, world.editor)
    world.attach(statement)
    events = Event.objects.filter(subject_id=str(statement.pk)).order_by("position")
    remove_statement(statement=statement, by=world.editor)
    assert [event.verb for event in events] == ["added", "removed"]
    assert not world.installation.attachments.current().exists()


def test_procedures_go_in_the_installations_part_with_their_article(world, fuel):
    add_procedure(world.installation, world.editor)
    text = text_of(freeze(world.installation, fuel_case(1, rulebook="eu-2012")), "")
    assert "Calibration and checks of instruments (Article 59(1)) Summary Every meter" in text
    assert "Control activities" not in text


def test_a_stream_out_of_use_is_left_out(world, fuel):
    justify(fuel, world.editor)
    set_stream_archived(stream=fuel, archived=True, by=world.editor)
    assert describe_statements(world.installation)["streams"] == {}


def test_describing_takes_a_constant_number_of_queries(world):
    counts = []
    for number in range(3):
        stream = world.add_stream(f"Stream {number}")
        world.attach(justify(stream, world.editor))
        compare_partner(stream, world.editor)
        add_device(stream, world.editor)
        with CaptureQueriesContext(connection) as queries:
            assert len(describe_statements(world.installation)["streams"]) == number + 1
        counts.append(len(queries))
    assert len(set(counts)) == 1
