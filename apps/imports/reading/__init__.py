"""Users' files to rows. Nothing in this package needs a database."""

from .dcc import Certificate, read_certificate
from .report import Problem, Question, Report, Unreadable
from .schemas import SCHEMAS
from .table import Record, Table, read_table

__all__ = [
    "SCHEMAS",
    "Certificate",
    "Problem",
    "Question",
    "Record",
    "Report",
    "Table",
    "Unreadable",
    "read_certificate",
    "read_table",
]
