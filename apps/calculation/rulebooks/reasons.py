from apps.calculation.text import gettext_noop

REQUIREMENT_REASONS = {
    "fall-back": gettext_noop(
        "No tier applies under the fall-back method. The whole installation's uncertainty is judged instead."
    ),
    "de-minimis": gettext_noop(
        "A de-minimis stream needs no tier. A conservative estimate is enough, "
        "unless a tier is reached without added effort."
    ),
    "low-emitter": gettext_noop(
        "An installation with low emissions needs only the lowest tier, "
        "unless a higher one is reached without added effort."
    ),
    "category-a": gettext_noop(
        "A category A installation needs the minimum tier that is laid down for this type of stream."
    ),
    "highest-tier": gettext_noop(
        "An installation of category B or C needs the highest tier that exists for this type of stream."
    ),
    "source-category-a": gettext_noop(
        "A category A installation needs the minimum tier that is laid down for measured sources."
    ),
    "source-highest-tier": gettext_noop(
        "An installation of category B or C needs the highest tier that exists for measuring this gas."
    ),
    "transfer": gettext_noop(
        "Transferred CO2 is measured at the highest tier, whatever the installation's size."
    ),
}
