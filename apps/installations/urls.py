from django.urls import path

from apps.installations.views import attachments, history, installations, streams, verifiers

INSTALLATION = "installations/<uuid:installation_id>/"
STREAM = INSTALLATION + "streams/<uuid:stream_id>/"
ATTACHMENT = INSTALLATION + "evidence/<uuid:attachment_id>/"

app_name = "installations"
urlpatterns = [
    path("installations/", installations.installation_list, name="list"),
    path("installations/new/", installations.add, name="add"),
    path(INSTALLATION, installations.detail, name="detail"),
    path(INSTALLATION + "edit/", installations.edit, name="edit"),
    path(INSTALLATION + "archive/", installations.archive, {"archived": True}, name="archive"),
    path(INSTALLATION + "restore/", installations.archive, {"archived": False}, name="restore"),
    path(INSTALLATION + "history/", history.history, name="history"),
    path(INSTALLATION + "streams/", streams.stream_list, name="streams"),
    path(INSTALLATION + "streams/new/", streams.add, {"measured": False}, name="stream_add"),
    path(INSTALLATION + "streams/new-source/", streams.add, {"measured": True}, name="source_add"),
    path(INSTALLATION + "streams/requirement/", streams.requirement, name="requirement"),
    path(STREAM + "details/", streams.edit, name="stream_edit"),
    path(STREAM + "archive/", streams.archive, {"archived": True}, name="stream_archive"),
    path(STREAM + "restore/", streams.archive, {"archived": False}, name="stream_restore"),
    path(INSTALLATION + "verifiers/", verifiers.verifiers, name="verifiers"),
    path(INSTALLATION + "verifiers/<uuid:engagement_id>/revoke/", verifiers.revoke, name="revoke"),
    path(INSTALLATION + "evidence/", attachments.attach, name="attach"),
    path(ATTACHMENT, attachments.download, name="attachment"),
    path(ATTACHMENT + "withdraw/", attachments.withdraw, name="attachment_withdraw"),
]
