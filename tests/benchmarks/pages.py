"""Each page and fragment, one request at a time, on the whole country and on a tenth of it."""

import statistics
from collections import defaultdict
from contextlib import ExitStack

from apps.installations.models import Memo
from tests.benchmarks import country, people, servers
from tests.benchmarks.figures import note, p95, report
from tests.benchmarks.visits import LIVE_RESULT

# Each round is another operator's, so no page of an installation or version is asked for twice.
ROUNDS = 40
# Until each of gunicorn's processes has read the templates, and each thread has its connection.
WARM_UP_ROUNDS = 20
# These keep a memo, so they are measured again with none for one installation, as after a change to it.
AFRESH = ", afresh"
WITH_MEMOS = (
    *("operator: installation, summary", "operator: draft", "operator: draft, downloads"),
    *("large operator: home, due soon", "large operator: all that is due"),
)


def run():
    times = _measure(lambda name: name != LIVE_RESULT, ("full", "tenth"), ROUNDS, _everyone)
    note(f"{'milliseconds':46}{'median':>8}{'p95':>8}{'median at a tenth':>19}{'ratio':>7}")
    slowest, ratios = {}, {}
    for name, full in times["full"].items():
        median, at_a_tenth = statistics.median(full), statistics.median(times["tenth"][name])
        slowest[name], ratios[name] = p95(full), median / at_a_tenth
        note(f"{name:46}{median:8.0f}{slowest[name]:8.0f}{at_a_tenth:19.0f}{ratios[name]:7.2f}")
    _judge("Pages, p95", slowest, 100, "{:.0f} ms")
    _judge("Pages, against a tenth of the data", ratios, 1.5, "{:.2f} ×")


def run_live():
    times = _measure(lambda name: name == LIVE_RESULT, ("full",), 100, _operators)["full"][LIVE_RESULT]
    figure = f"p95 {p95(times):.0f} ms, median {statistics.median(times):.0f} ms"
    report("Live result", figure, "p95 under 50 ms", p95(times) < 50)


def _judge(work, figures, limit, shown):
    worst = max(figures, key=figures.get)
    over = [name for name, figure in figures.items() if figure >= limit]
    summary = f"at most {shown.format(figures[worst])} ({worst}); {len(over)} of {len(figures)} over"
    report(work, summary, f"each under {shown.format(limit)}", not over)


def _everyone(copies):
    """For each round, the people who take part in it."""
    large = people.large_operator()
    rounds = [[people.operator(copy), large, people.verifier(copy), people.officer(copy)] for copy in copies]
    for person in (person for members in rounds for person in members):
        person.pages |= {name + AFRESH: person.pages[name] for name in WITH_MEMOS if name in person.pages}
    return rounds


def _operators(copies):
    return [[people.operator(copy)] for copy in copies]


def _measure(is_wanted, sizes, rounds, cast):
    times, casts, ports = {size: defaultdict(list) for size in sizes}, {}, {}
    with ExitStack() as stack:
        for size in sizes:
            country.use(size)
            by_round = cast(people.spread(size, WARM_UP_ROUNDS + rounds))
            casts[size] = [person for members in by_round for person in members]
            ports[size] = stack.enter_context(servers.web(stack.enter_context(servers.services(size))))
        # The sizes take turns, so that a busy moment on the machine falls on both alike.
        for index, pair in enumerate(zip(*casts.values(), strict=True)):
            for name in filter(is_wanted, pair[0].pages):
                for size, person in zip(sizes, pair, strict=True):
                    if name.endswith(AFRESH):
                        country.use(size)
                        Memo.objects.filter(installation=person.installation_id).delete()
                    status, milliseconds = person.ask(ports[size], person.pages[name])
                    assert status == 200, f"{name} answered {status}"
                    if index >= WARM_UP_ROUNDS * len(by_round[0]):
                        times[size][name].append(milliseconds)
    return times
