"""A workbook whose formulas reproduce each stream's uncertainty from its inputs."""

import io

from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from apps.core.documents import Documents
from apps.core.formatting import NOTHING
from apps.core.vocabulary import VERDICTS, unit_sign
from apps.reports.workbook.instruments import write_instruments
from apps.reports.workbook.sheets import Book, Formula, Sheet
from apps.reports.workbook.streams import ANSWER, write_stream
from apps.reports.workbook.terms import ListedReadings

# Wider than the differences between two programs' arithmetic, and far below any displayed digit.
TOLERANCE = "1E-9"


def write_workbook(documents: Documents) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        book = Book(workbook)
        summary = book.add_sheet(_("Summary"))
        instruments = write_instruments(book.add_sheet(_("Instruments")), documents.result["instruments"])
        sheets = {key: book.add_sheet(figures["name"]) for key, figures in documents.stream_figures.items()}
        listed = ListedReadings(book)
        equality_meets = documents.result["installation"]["equality_meets_tier"]
        for key, figures in documents.stream_figures.items():
            write_stream(sheets[key], figures, documents.streams[key], instruments, listed, equality_meets)
        _write_summary(summary, documents, sheets)
    return content.getvalue()


def _write_summary(summary: Sheet, documents: Documents, sheets: dict[str, Sheet]) -> None:
    summary.add(_("Installation"), documents.result["installation"]["name"])
    if version := documents.dossier.get("version"):
        summary.add(_("Version"), str(version["number"]))
    summary.add(_("Fingerprint"), documents.fingerprint)
    summary.next_row += 1
    summary.note(_("Shaded cells on the other sheets are inputs. Change one, and the figures follow."))
    summary.note(_("Your spreadsheet calculates the figures. If they are blank, enable editing."))
    summary.start_table(
        _("Tiers"),
        _("Stream or source"),
        _("Quantity"),
        _("Unit"),
        _("Uncertainty (%)"),
        _("Tier achieved"),
        _("Agrees with the frozen result"),
        _("Frozen quantity"),
        _("Frozen uncertainty (%)"),
        _("Frozen tier"),
        _("Tier required"),
        _("Frozen verdict"),
    )
    yes, no = (word.replace('"', '""') for word in (_("Yes"), _("No")))
    for key, figures in documents.stream_figures.items():
        live, pct = sheets[key].reference, figures["uncertainty_pct"]
        checks = [f"ABS(B#-G#)<={TOLERANCE}*ABS(G#)", "E#=I#"]
        if pct is not None:
            checks.append(f"ABS({live(ANSWER.uncertainty_pct)}-H#)<={TOLERANCE}*MAX(H#,1)")
        summary.add(
            figures["name"],
            Formula(live(ANSWER.quantity)),
            unit_sign(figures["unit"]),
            Formula(live(ANSWER.shown_pct), "answer"),
            Formula(live(ANSWER.tier), "answer"),
            Formula(f'IF(AND({",".join(checks)}),"{yes}","{no}")', "answer"),
            figures["quantity"],
            NOTHING if pct is None else pct,
            figures["tier_achieved"] or NOTHING,
            figures["tier_required"] or NOTHING,
            VERDICTS[figures["verdict"]].label,
        )
