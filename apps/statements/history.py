"""These records are named by a choice, which an event stores in the language of whoever caused it."""

from apps.audit.terms import Retranslation, Terms, describe
from apps.statements.models import AnalysisSeries, Factor, Procedure, QualityRecord

describe(Procedure, Terms(subject=Retranslation(Procedure.Kind.labels)))
describe(AnalysisSeries, Terms(subject=Retranslation(Factor.labels)))
describe(QualityRecord, Terms(subject=Retranslation(QualityRecord.Kind.labels)))
