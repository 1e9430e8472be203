from django.urls import path

from apps.monitoring.views import agenda, authority, instruments, nonconformities, yearly

INSTALLATION = "installations/<uuid:installation_id>/"
INSTRUMENT = INSTALLATION + "instruments/<uuid:instrument_id>/"
NONCONFORMITY = INSTALLATION + "non-conformities/<uuid:nonconformity_id>/"
CHECK = "yearly-checks/<uuid:check_id>/"
NOTIFICATION = "notifications/<uuid:notification_id>/"

app_name = "monitoring"
urlpatterns = [
    path("due/", agenda.agenda, name="agenda"),
    path("due/soon/", agenda.due, name="due"),
    path("due/calendar.ics", agenda.calendar, name="calendar"),
    path(INSTRUMENT + "tier-check/", instruments.outcome, name="instrument"),
    path(INSTRUMENT + "tier-check/retry/", instruments.retry, name="retry"),
    path(INSTRUMENT + "failure/", nonconformities.report_failure, name="report_failure"),
    path(INSTALLATION + "non-conformities/", nonconformities.nonconformity_list, name="nonconformities"),
    path(NONCONFORMITY, nonconformities.nonconformity_page, name="nonconformity"),
    path(NONCONFORMITY + "edit/", nonconformities.edit, name="nonconformity_edit"),
    path(NONCONFORMITY + "close/", nonconformities.close, name="nonconformity_close"),
    path(INSTALLATION + "yearly-checks/", yearly.check_list, name="checks"),
    path(INSTALLATION + "yearly-checks/<int:year>/", yearly.new_check, name="new_check"),
    path(INSTALLATION + "check-requests/", authority.request_check, name="request_check"),
    path(CHECK, yearly.check_page, name="check"),
    path(CHECK + "files/<uuid:file_id>/", yearly.check_file, name="check_file"),
    path("notifications/", authority.notification_list, name="notifications"),
    path(NOTIFICATION, authority.notification_page, name="notification"),
    path(NOTIFICATION + "files/<uuid:file_id>/", authority.notification_file, name="notification_file"),
]
