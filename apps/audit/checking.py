"""The checks of `manage.py check_records`. An app declares its own in a module named `record_checks`."""

from collections.abc import Callable, Iterable

from django.utils.module_loading import autodiscover_modules

Check = Callable[[], Iterable[str]]
_checks: dict[str, Check] = {}


def record_check(title: str) -> Callable[[Check], Check]:
    """The function yields one line for each fault, naming its place."""

    def declare(check: Check) -> Check:
        _checks[title] = check
        return check

    return declare


def all_checks() -> dict[str, Check]:
    autodiscover_modules("record_checks")
    return dict(sorted(_checks.items()))
