"""What a comparison with the approved tier can show. Documents store the codes."""

from django.utils.translation import gettext_lazy as _

from apps.core.vocabulary import Status

MET, MISSED, UNPROVEN = "met", "missed", "unproven"
NO_LIMIT, FALL_BACK, UNUSED = "no-limit", "fall-back", "unused"
NO_VERSION, NOT_IN_VERSION, NO_RESULT = "no-version", "not-in-version", "no-result"
NOT_CALCULABLE = "not-calculable"
FAILING = (MISSED, UNPROVEN)

OUTCOMES = {
    MET: Status(_("Within the limit"), "good"),
    MISSED: Status(_("Above the limit"), "bad"),
    UNPROVEN: Status(
        _("Evidence lacking"),
        "warning",
        _("The tier is not shown to be met, because evidence has lapsed or is missing."),
    ),
    NO_LIMIT: Status(_("No tier applies"), "neutral"),
    FALL_BACK: Status(_("Fall-back"), "info"),
    UNUSED: Status(_("Not used this year"), "neutral"),
    NO_VERSION: Status(
        _("Not checked"),
        "neutral",
        _("No version was in force, so there is no approved tier to compare with."),
    ),
    NOT_IN_VERSION: Status(
        _("Not checked"), "neutral", _("No tier of the version in force rests on this instrument.")
    ),
    NOT_CALCULABLE: Status(
        _("Not checked"),
        "bad",
        _("The result is outside what can be calculated. Check the calibration’s points."),
    ),
    NO_RESULT: Status(
        _("Not checked"), "neutral", _("A withdrawn calibration or a one-point check gives no result.")
    ),
}
