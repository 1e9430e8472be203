from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calibrations.wording import scale_name
from apps.core.fields import NumberField, YesNoField
from apps.core.formatting import format_number, format_percent
from apps.core.forms import RecordForm
from apps.evidence.allowed import EvidenceField
from apps.instruments.actions import Uploads
from apps.instruments.components import Component, components_of
from apps.instruments.kinds import SCALE_CLASS, Kind, class_families
from apps.instruments.models import PERCENTAGE, Basis, Instrument
from apps.instruments.purposes import Purpose

_LEGAL = (
    *("accuracy_class", "scale_interval", "gross_load", "tare_load", "national_factor", "legal_mpes_pct"),
    *("legal_reference", "limit_confirmed", "verified_until_date"),
)
_OWN_FACTOR = ("legal_mpe_pct", "mpe_factor", "mpe_factor_reason")
_MAKER = ("specified_pct", "specified_in_service", "environment")
_FILES = (Purpose.VERIFICATION, Purpose.SPECIFICATION, Purpose.ASSESSMENT)
_REQUIRED = (
    *("scale_interval", "gross_load", "national_factor", "legal_mpes_pct", "verified_until_date"),
    *("specified_pct", "alternative_controls"),
)


class QuestionsForm(RecordForm):
    """In the guidance's order. A verified instrument is asked no further, unless `ask_all`."""

    legal_control = YesNoField(
        label=_("Is it officially verified for trade?"),
        help_text=_(
            "Then it is under legal metrological control, and has a verification mark or certificate."
        ),
    )
    accuracy_class = forms.ChoiceField(
        label=_("Accuracy class"), help_text=_("On the nameplate or the certificate."), required=False
    )
    verification = EvidenceField(label=Purpose.VERIFICATION.label, required=False)
    calibratable = YesNoField(label=_("Can it be calibrated?"))
    has_specification = YesNoField(
        label=_("Does the maker state its error, in per cent of the reading?"),
        help_text=_("A figure from an OIML recommendation or a standard serves too."),
    )
    specified_in_service = YesNoField(
        label=_("Does that figure cover the influences in service?"),
        help_text=_("Such as temperature, fouling and ageing. If in doubt answer no, and drift is added."),
    )
    specification = EvidenceField(label=Purpose.SPECIFICATION.label, required=False)
    has_overall = YesNoField(
        label=_("Do you have an overall uncertainty for it, as it is used here?"),
        help_text=_(
            "From a study, a sampling plan or a trade partner’s statement. It makes a full assessment."
        ),
    )
    overall_pct = NumberField(
        label=_("Overall uncertainty"),
        unit="%",
        validators=PERCENTAGE,
        help_text=_(
            "Expanded (95 %), in per cent of the reading. For a tank or a stockpile, of its capacity."
        ),
    )
    overall_source = forms.CharField(label=_("Where the figure comes from"), max_length=500, required=False)
    assessment = EvidenceField(label=Purpose.ASSESSMENT.label, required=False)

    sections = [
        (_("Legal verification"), ["legal_control", *_LEGAL, "verification", *_OWN_FACTOR]),
        (_("Calibration"), ["calibratable", "alternative_controls"]),
        (_("The maker’s figure"), ["has_specification", *_MAKER, "specification"]),
        (_("A figure of your own"), ["has_overall", "overall_pct", "overall_source", "assessment"]),
    ]

    class Meta(RecordForm.Meta):
        model = Instrument
        fields = ["legal_control", *_LEGAL, *_OWN_FACTOR, "calibratable", "alternative_controls", *_MAKER]
        widgets = {"environment": forms.RadioSelect}
        labels = {"limit_confirmed": _("I have checked this limit against the national rule")}
        help_texts = {
            "legal_mpes_pct": _("The maximum permissible error in service (MPES) that national law allows."),
            "gross_load": _("The limit weighs most on small loads, so give a low one that is usual."),
            "tare_load": _("Where a net load takes two weighings."),
            "legal_reference": _(
                "Its name and section. The verification body or your supplier can tell you."
            ),
            "alternative_controls": _("How you make sure in other ways that it measures correctly."),
            "mpe_factor": _(
                "For route RO-2, which has no default factor. It is used if it gives less than the limit."
            ),
        }

    def __init__(self, *args: Any, ask_all: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        instrument, book = self.instance, self.instance.book
        for name in _REQUIRED:
            self.fields[name].required = True
        if "legal-mpe" not in book.routes or not instrument.is_own:
            for name in _OWN_FACTOR:
                del self.fields[name]
        for name in ("limit_confirmed", *(purpose.value for purpose in _FILES)):
            self.fields[name].help_text = gettext("It can wait, but is needed before submission.")
        self._offer_national_factor()
        self._offer_overall_figure()
        is_answered = instrument.legal_control is not None
        self.initial["has_specification"] = (
            True if instrument.specified_pct else False if is_answered else None
        )
        # A hidden answer is dropped, so those that are in use stay shown even if it becomes verified.
        has_more = instrument.specified_pct or instrument.components or not instrument.calibratable
        self.ask_all = bool(ask_all or has_more or instrument.basis not in ("", Basis.LEGAL))
        self._show_what_applies(self._offer_classes())
        is_plain = instrument.calibratable and not (instrument.legal_control or instrument.specified_pct)
        if instrument.kind == Kind.SAMPLING and is_plain and not ask_all and "has_overall" in self.fields:
            self._skip_questions_for_devices()

    def _skip_questions_for_devices(self) -> None:
        """A sampling method has no verification mark and no maker."""
        for name, reply in (("legal_control", False), ("calibratable", True), ("has_specification", False)):
            self.fields[name].widget, self.initial[name] = forms.HiddenInput(), reply

    def _offer_classes(self) -> list[str]:
        instrument, book = self.instance, self.instance.book
        offered = {*instrument.fitting_classes, instrument.accuracy_class}
        label = gettext("%(name)s: %(limit)s when new")
        choices = [
            (SCALE_CLASS + name, scale_name(name))
            for name in book.value("scale_loads_e").value
            if SCALE_CLASS + name in offered
        ] + [
            (row.id, label % {"name": gettext(row.name), "limit": format_percent(row.mpe_pct)})
            for row in book.accuracy_classes.values()
            if row.id in offered
        ]
        field: Any = self.fields["accuracy_class"]
        field.choices = [("", gettext("None of these: I enter the limit in service")), *choices]
        if "gas-meter" in class_families(instrument.kind, instrument.measured_medium):
            field.help_text = gettext(
                "On the nameplate. Choose “below” if it often runs under the transitional flow, Qt."
            )
        return [code for code, _label in choices]

    def _offer_national_factor(self) -> None:
        factors = self.instance.book.value("legal_in_service_factor").value
        self.initial["national_factor"] = self.instance.national_factor or float(factors["usual"])
        self.fields["national_factor"].help_text = gettext(
            "National law usually allows %(usual)s times the error when new, but not always."
        ) % {"usual": format_number(factors["usual"])}

    def _offer_overall_figure(self) -> None:
        """Only a full assessment that is one plain figure can be edited here."""
        stored = components_of(self.instance)
        self.overall = stored[0] if stored else Component(gettext("Overall uncertainty"))
        plain = Component(self.overall.name, self.overall.value, source=self.overall.source)
        if len(stored) > 1 or self.overall != plain or self.instance.starting_basis:
            for name in ("has_overall", "overall_pct", "overall_source", "assessment"):
                del self.fields[name]
        elif stored or self.instance.legal_control is not None:
            self.initial.update(
                has_overall=bool(stored), overall_pct=plain.value, overall_source=plain.source
            )

    def _show_what_applies(self, classes: list[str]) -> None:
        legal = {"legal_control": [True]}
        further = {"legal_control": [True, False] if self.ask_all else [False]}
        scales = {"accuracy_class": [code for code in classes if code.startswith(SCALE_CLASS)]}
        rules: list[tuple[Sequence[str], Mapping[str, Sequence[Any]]]] = [
            ([*_LEGAL, *_OWN_FACTOR, "verification"], legal),
            (["scale_interval", "gross_load", "tare_load"], scales),
            (["legal_mpes_pct", "legal_mpe_pct"], {"accuracy_class": [""]}),
            (["national_factor"], {"accuracy_class": classes}),
            (["calibratable", "has_overall"], further),
            (["alternative_controls"], {"calibratable": [False]}),
            (["has_specification"], {"calibratable": [True]}),
            (["specified_pct", "specified_in_service", "specification"], {"has_specification": [True]}),
            (["environment"], {"specified_in_service": [False]}),
            (["overall_pct", "overall_source", "assessment"], {"has_overall": [True]}),
        ]
        self.show_when = {name: condition for names, condition in rules for name in names}

    def _post_clean(self) -> None:
        # The surroundings also set a default value's drift, so they are kept when their field is hidden.
        environment = self.instance.environment
        super()._post_clean()
        if not self.applies("environment"):
            self.instance.environment = environment
        if self.cleaned_data.get("has_overall") is not None and not self.errors:
            overall = replace(
                self.overall,
                value=self.cleaned_data["overall_pct"],
                source=self.cleaned_data["overall_source"],
            )
            self.instance.components = [asdict(overall)] if self.cleaned_data["has_overall"] else []

    @property
    def evidence(self) -> Uploads:
        return {purpose.value: self.cleaned_data.get(purpose.value) for purpose in _FILES}
