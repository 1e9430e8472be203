"""From HTML to a tagged PDF/A, with no access to the network or to files."""

import gc
import re
from pathlib import Path
from types import ModuleType

from django.contrib.staticfiles import finders
from django.utils.translation import gettext as _

from apps.core.errors import Refused

STYLESHEETS = ("css/content.css", "css/report.css")
INSTALL_ON_DEBIAN = (
    "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-liberation fonts-dejavu-core"
)
INSTALL_ON_MACOS = "brew install pango"

_INDENT = re.compile(r"\n[ \n]*")
_SPACE_BESIDE_BLOCK = re.compile(
    r" ?(</?(?:div|p|table|thead|tbody|t[rhd]|d[ltd]|[uo]l|li|h[1-4])\b[^>]*>) ?"
)


def print_html(html: str) -> bytes:
    weasyprint = _weasyprint()
    nothing = weasyprint.URLFetcher(allowed_protocols=())
    styles = "\n".join(Path(str(finders.find(name))).read_text("utf-8") for name in STYLESHEETS)
    # The layout's boxes all live until the end, so collecting meanwhile only costs time.
    gc.disable()
    try:
        return weasyprint.HTML(string=_without_idle_space(html), url_fetcher=nothing).write_pdf(
            stylesheets=[weasyprint.CSS(string=styles, url_fetcher=nothing)], pdf_variant="pdf/a-2a"
        )
    finally:
        gc.enable()


# CPython keeps calls in chunks of 16 kB, and maps and unmaps one whenever the layout's recursion crosses
# a chunk's end: some 18,000 times for a long report. One outsized frame brings a chunk that holds it all.
print_html.__code__ = print_html.__code__.replace(co_stacksize=2**15)


def _without_idle_space(html: str) -> str:
    """Space beside a block shows nowhere, but each run of it would be parsed and made into a box."""
    return _SPACE_BESIDE_BLOCK.sub(r"\1", _INDENT.sub(" ", html))


def _weasyprint() -> ModuleType:
    """Imported late: it fails without its system libraries, which nothing else needs."""
    try:
        import weasyprint
    except OSError as error:
        message = _(
            "PDFs need system libraries that this server lacks. Its administrator can install them with "
            "“%(debian)s” on Debian or Ubuntu, or “%(macos)s” on macOS, and restart Tierproof."
        )
        raise Refused(message % {"debian": INSTALL_ON_DEBIAN, "macos": INSTALL_ON_MACOS}) from error
    return weasyprint
