from apps.statements.models.analyses import AnalysisSeries, Factor
from apps.statements.models.base import Statement, StreamStatement
from apps.statements.models.justification import Ground, Justification
from apps.statements.models.partners import PartnerComparison, SupplierFactors, SupplierQuantity
from apps.statements.models.procedures import ImprovementReporting, Procedure
from apps.statements.models.sources import QualityRecord, SourceDevice

__all__ = [
    "AnalysisSeries",
    "Factor",
    "Ground",
    "ImprovementReporting",
    "Justification",
    "PartnerComparison",
    "Procedure",
    "QualityRecord",
    "SourceDevice",
    "Statement",
    "StreamStatement",
    "SupplierFactors",
    "SupplierQuantity",
]
