"""Four installations, built through the actions: 20 streams, 50 instruments, 334 calibrations."""

from apps.installations.actions import engage_verifier
from apps.installations.models import Engagement
from apps.monitoring.actions import send_notification
from apps.reviews.actions.reviewing import comment
from tests.assessments.builders import calculated, frozen
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements import builders as measured
from tests.monitoring.builders import failure, run_checks
from tests.reviews.builders import approve, change, section, send_back

# It stands in names and permit numbers, where each copy puts its own number.
MARK = "#0000"


def build(world):
    first = world.installation
    change(first, world.editor, name=f"Example boiler house {MARK}", permit_number=f"EX-B {MARK}")
    _furnish(world, first)
    approve(frozen(world).review, world.officer, in_days(-10))
    calculated(world)

    second = add_installation(world, "power station", meters=6, calibrations=84, average_emissions_t=120_000)
    approve(frozen(world).review, world.officer, in_days(-10))
    change(second, world.editor, monitoring_plan="MP 4")
    comment(item=section(frozen(world).review), text="Which meter is new?", by=world.officer)

    third = add_installation(world, "paper mill", meters=5, calibrations=83)
    approve(frozen(world).review, world.officer, in_days(-10))
    send_notification(nonconformity=failure(world, third.instruments.get(tag="FT-1")), by=world.editor)

    fourth = add_installation(world, "dairy", meters=6, calibrations=84)
    send_back(frozen(world).review, world.officer)
    change(fourth, world.editor, monitoring_plan="MP 4")
    approve(frozen(world).review, world.officer, in_days(-10))

    world.installation = first
    return [first, second, third, fourth]


def add_installation(world, kind, meters, calibrations, deliveries=24, **fields):
    """It becomes `world.installation`, on which the builders work."""
    world.installation = installation = world.add_installation(
        f"Example {kind} {MARK}", permit_number=f"EX-{kind[:3].upper()} {MARK}", **fields
    )
    engagement = Engagement(
        installation=installation,
        verifier=world.verifying_body,
        start_date=in_days(-30),
        end_date=in_days(300),
    )
    engage_verifier(engagement=engagement, by=world.editor)
    _furnish(world, installation, meters, calibrations, deliveries)
    return installation


def _furnish(world, installation, meters=5, calibrations=83, deliveries=24):
    """Examples 7 and 8 of the guidance, a measured stack, a delivery log, and a sum of calibrated meters."""
    for add in (measured.example_7, measured.example_8, measured.stack):
        add(world, installation)

    oil = world.add_stream("Fuel oil", installation)
    for number in range(deliveries):
        day = f"{number // 2 + 1:02}-14"
        delivery = add_delivery(world, f"FM-{number % 2}", 24_000 + 50 * number, day=day, stream=oil)
    add_evidence(world, delivery.meter, "contract", legal_control=True)
    measured.measure(world, oil, "tank", unit="l", lines=[{"id": "log", "name": "Log", "from_log": True}])

    bases = ("calibration", "specification", "default")
    register = [
        add_instrument(world, f"FT-{n + 1}", bases[n % 3], installation=installation) for n in range(meters)
    ]
    for number in range(meters, calibrations):
        date = in_days(-30 - 182 * (number // meters))
        add_calibration(world, register[number % meters], date=date, certificate=f"C-{number}")
    lines = [measured.line(f"boiler-{n + 1}", meter, 900_000, "Nm3") for n, meter in enumerate(register)]
    measured.measure(world, world.add_stream("Boiler gas", installation), unit="Nm3", lines=lines)
    run_checks()
