from apps.statements.forms.analyses import AnalysesForm
from apps.statements.forms.base import StreamForm
from apps.statements.forms.justification import JustificationForm
from apps.statements.forms.questions import (
    DeviceForm,
    PartnerForm,
    ProcedureForm,
    QualityForm,
    ReportingForm,
    SupplierFactorsForm,
    SupplierQuantityForm,
)

FORM_OF_MODEL: dict[object, type[StreamForm]] = {
    form.Meta.model: form
    for form in (
        JustificationForm,
        PartnerForm,
        SupplierQuantityForm,
        SupplierFactorsForm,
        AnalysesForm,
        DeviceForm,
        QualityForm,
    )
}

__all__ = ["FORM_OF_MODEL", "ProcedureForm", "ReportingForm", "StreamForm"]
