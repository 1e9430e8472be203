from django.urls import path

from apps.installations.urls import STREAM
from apps.statements.views import procedures, streams

PROCEDURES = "installations/<uuid:installation_id>/procedures/"
JUSTIFICATIONS = STREAM + "justifications/"
TOPIC = JUSTIFICATIONS + "<slug:topic>/"

app_name = "statements"
urlpatterns = [
    path(PROCEDURES, procedures.overview, name="installation"),
    path(PROCEDURES + "improvement-report/", procedures.last_report, name="last_report"),
    path(PROCEDURES + "<slug:kind>/", procedures.edit, name="procedure"),
    path(PROCEDURES + "<slug:kind>/remove/", procedures.remove, name="procedure_remove"),
    path(JUSTIFICATIONS, streams.overview, name="stream"),
    path(TOPIC, streams.edit, name="edit"),
    path(TOPIC + "preview/", streams.preview, name="preview"),
    path(TOPIC + "<uuid:statement_id>/", streams.edit, name="entry"),
    path(TOPIC + "<uuid:statement_id>/remove/", streams.remove, name="remove"),
]
