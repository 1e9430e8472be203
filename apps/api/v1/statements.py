"""What the operator declares. Each kind of statement is a list of its own, with its model's questions."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.api.endpoints import RemovableRecords
from apps.api.fields import Listing, Number, Related
from apps.api.filters import by_id
from apps.api.serializers import RecordSerializer
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.statements import actions, models
from apps.statements.live import LiveStream
from apps.statements.models.analyses import MOST_ANALYSES
from apps.statements.topics import TOPICS


class Statements(RemovableRecords):
    tag = "Statements"
    operator_only = True

    def save(self, record: models.Statement, values: Document) -> None:
        if isinstance(record, models.StreamStatement):
            live = LiveStream.of(record.stream)
            if live is None or not live.is_open(TOPICS[record.topic]):
                raise Refused(_("The stream’s present result does not call for this."))
            if isinstance(record, models.Justification) and record.target_tier not in (
                None,
                *live.situation.missed_tiers,
            ):
                raise Refused(_("Choose one of the answers."), field="target_tier")
        actions.save_statement(statement=record, by=self.request.user)

    def perform_destroy(self, instance: models.Statement) -> None:
        actions.remove_statement(statement=instance, by=self.request.user)


def _resource(model: type[models.Statement], description: str, **declared: Any) -> type[Statements]:
    """`declared` are the fields that the model's do not give. Those that are no question are fixed."""
    filters = {}
    if issubclass(model, models.StreamStatement):
        declared = {"stream": Related(lambda view: view.installation.streams.active()), **declared}
        filters = {"stream": by_id()}
    members = {
        "fixed": tuple(name for name in declared if name not in model.questions),
        "writable": model.questions,
        "Meta": type("Meta", (), {"model": model}),
    }
    serializer = type(f"{model.__name__}Serializer", (RecordSerializer,), members | declared)
    view = {"__doc__": description, "serializer_class": serializer, "filters": filters}
    return type(model.__name__, (Statements,), view)


def _series() -> Listing:
    return Listing(child=Number(), required=False, max_length=MOST_ANALYSES)


RESOURCES = {
    "justifications": _resource(
        models.Justification,
        "Why a lower tier, fall-back, a tolerated route or default values are used.",
        topic=serializers.ChoiceField(models.Justification.Topic.choices),
    ),
    "partner-comparisons": _resource(models.PartnerComparison, "Why a trade partner's instrument is used."),
    "supplier-quantities": _resource(models.SupplierQuantity, "A worst case for a supplier's meter."),
    "supplier-factors": _resource(models.SupplierFactors, "Whether a supplier's analyses can be used."),
    "analyses": _resource(
        models.AnalysisSeries,
        "Past analyses, for the one-third rule.",
        analysed=_series(),
        predicted=_series(),
    ),
    "devices": _resource(models.SourceDevice, "A measured source's equipment."),
    "quality-records": _resource(models.QualityRecord, "A measured source's quality assurance."),
    "procedures": _resource(
        models.Procedure,
        "The summaries of written procedures.",
        kind=serializers.ChoiceField(models.Procedure.Kind.choices),
    ),
    "improvement-reports": _resource(models.ImprovementReporting, "The year of the last improvement report."),
}
