from apps.monitoring.models.nonconformities import CalibrationCheck, Cause, NonConformity, Notification
from apps.monitoring.models.yearly import CheckFile, CheckRequest, YearlyCheck

__all__ = [
    "CalibrationCheck",
    "Cause",
    "CheckFile",
    "CheckRequest",
    "NonConformity",
    "Notification",
    "YearlyCheck",
]
