from playwright.sync_api import expect

from apps.measurements.models import Measurement
from tests.measurements import builders as build


def test_example_7_through_the_forms(world, page_of):
    trucks, gauge, sampling = build.example_7_instruments(world)
    stream = world.add_stream("Gasoil", type="commercial-standard-fuel")
    page = page_of(world.editor)
    page.goto(stream.get_absolute_url())
    page.get_by_role("link", name="Deliveries with a tank").click()

    deliveries, tank, density = (
        page.get_by_role("group", name=name, exact=True) for name in ("Deliveries", "Tank", "Density")
    )
    deliveries.get_by_label("Measured with").select_option(trucks.key)
    deliveries.get_by_label("Each delivery").fill("25 000")
    deliveries.get_by_label("Deliveries a year").fill("30")
    deliveries.get_by_label("The readings are independent").check()
    deliveries.get_by_label("Why they are independent").fill("Each truck has its own meter.")
    tank.get_by_label("Measured with").select_option(gauge.key)
    tank.get_by_label("Capacity").fill("40000")
    density.get_by_label("Measured with").select_option(sampling.key)
    value = density.get_by_label("Typical value")
    value.fill("0,84")

    result = page.locator("#live-summary")
    expect(result).to_contain_text("3.007 %")
    expect(result).to_contain_text("Tier achieved Tier 2", use_inner_text=True)
    expect(result).to_contain_text("Tier met")
    expect(value).to_be_focused()

    value.fill("heavy")
    expect(density).to_contain_text("Enter a number")
    expect(value).to_have_attribute("aria-invalid", "true")
    expect(page.locator("main")).not_to_contain_text("3.007")

    value.fill("0.84")
    value.press("Enter")
    expect(page.get_by_text("The measurement is saved.")).to_be_visible()
    expect(result).to_contain_text("3.007 %")
    assert Measurement.objects.get().lines[0]["count"] == 30


def test_no_figure_stands_when_the_server_cannot_be_reached(world, page_of):
    page = page_of(world.editor)
    page.goto(build.one_meter(world).get_absolute_url())
    page.route("**/preview/", lambda route: route.abort())
    page.get_by_label("Amount a year").fill("5")
    expect(page.locator("#live-summary")).to_be_hidden()
    page.unroute("**/preview/")
    page.get_by_label("Amount a year").fill("6")
    expect(page.get_by_text("of 6 Nm³")).to_be_visible()


def test_a_detour_to_the_register_loses_nothing(world, page_of):
    page = page_of(world.editor)
    page.goto(f"{world.stream.get_absolute_url()}?pattern=one-meter")
    page.get_by_label("Amount a year").fill("7 500")
    page.get_by_role("button", name="Register new").click()
    page.get_by_role("link", name="Cancel").click()
    expect(page.get_by_label("Amount a year")).to_have_value("7 500")


def test_a_new_row_takes_the_focus(world, page_of):
    page = page_of(world.editor)
    page.goto(build.one_meter(world).get_absolute_url())
    page.get_by_label("Amount a year").fill("7 500")
    page.get_by_role("button", name="Add: Export").click()
    expect(page.get_by_role("group", name="Export").get_by_label("Name")).to_be_focused()
    expect(page.get_by_label("Amount a year")).to_have_value("7 500")
