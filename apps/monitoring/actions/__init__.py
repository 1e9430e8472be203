from apps.monitoring.actions.nonconformities import (
    close_nonconformity,
    report_failure,
    save_nonconformity,
    send_notification,
)
from apps.monitoring.actions.yearly import request_check, sign_check

__all__ = [
    "close_nonconformity",
    "report_failure",
    "request_check",
    "save_nonconformity",
    "send_notification",
    "sign_check",
]
