"""The forms that need little beyond their model's questions."""

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import RecordForm
from apps.statements import models
from apps.statements.forms.base import StatementForm, StreamForm


class PartnerForm(StreamForm):
    class Meta(StreamForm.Meta):
        model = models.PartnerComparison
        fields = models.PartnerComparison.questions
        help_texts = {
            "from_invoices": _("Answer no if you use the instrument’s own readings."),
            "independent": _("For example, it is not in your group of companies."),
        }


class SupplierQuantityForm(StreamForm):
    class Meta(StreamForm.Meta):
        model = models.SupplierQuantity
        fields = models.SupplierQuantity.questions
        help_texts = {
            "worst_case_known": _(
                "For a meter that is verified for trade, take the loosest class that the law allows."
            ),
            "beats_own": _("Answer yes if you have none."),
        }


class SupplierFactorsForm(StreamForm):
    class Meta(StreamForm.Meta):
        model = models.SupplierFactors
        fields = models.SupplierFactors.questions
        widgets = {"instead": forms.RadioSelect}
        help_texts = {
            "proven": _("Competent means accredited to EN ISO/IEC 17025, or shown to be equivalent."),
            "note": _("Such as which factors, and which laboratory."),
        }


class DeviceForm(StreamForm):
    has_preview = False

    class Meta(StreamForm.Meta):
        model = models.SourceDevice
        fields = models.SourceDevice.questions
        help_texts = {
            "frequency": _("Such as “every 10 seconds”."),
            "measuring_range": _("With its unit, such as “0 to 25 m/s”."),
        }

    def adapt(self) -> None:
        """Starts from the first instrument of the measurement that is not listed yet."""
        listed = {device["name"] for device in self.live.declared.get("equipment", [])}
        unlisted = [row for row in self.live.situation.instruments if row["name"] not in listed]
        if unlisted:
            uncertainty = unlisted[0]["uncertainty_pct"]
            self.suggest(name=unlisted[0]["name"], uncertainty_pct=uncertainty and round(uncertainty, 4))


class QualityForm(StreamForm):
    has_preview = False

    class Meta(StreamForm.Meta):
        model = models.QualityRecord
        fields = models.QualityRecord.questions
        widgets = {"kind": forms.RadioSelect}
        help_texts = {"note": _("Such as who did it, or how far calculation and measurement differ.")}


class ProcedureForm(StatementForm):
    class Meta(StatementForm.Meta):
        model = models.Procedure
        fields = models.Procedure.questions
        widgets = {"summary": forms.Textarea(attrs={"rows": 6})}


class ReportingForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = models.ImprovementReporting
        fields = models.ImprovementReporting.questions
        help_texts = {
            "last_year": _("Before the first report, give the year in which the plan was approved.")
        }
