"""From HTML to a tagged PDF/A, with no access to the network or to files."""

import gc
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


def print_html(html: str) -> bytes:
    weasyprint = _weasyprint()
    nothing = weasyprint.URLFetcher(allowed_protocols=())
    styles = "\n".join(Path(str(finders.find(name))).read_text("utf-8") for name in STYLESHEETS)
    # The layout's boxes all live until the end, so collecting meanwhile only costs time.
    gc.disable()
    try:
        return weasyprint.HTML(string=html, url_fetcher=nothing).write_pdf(
            stylesheets=[weasyprint.CSS(string=styles, url_fetcher=nothing)], pdf_variant="pdf/a-2a"
        )
    finally:
        gc.enable()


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
