from django.urls import path

from apps.assessments.views import draft, folds, fragments, onward, versions

INSTALLATION = "installations/<uuid:installation_id>/"
VERSION = "versions/<uuid:version_id>/"

app_name = "assessments"
urlpatterns = [
    path("installations/standings/", fragments.standings, name="standings"),
    path(INSTALLATION + "summary/", fragments.summary, name="summary"),
    path(INSTALLATION + "streams/<uuid:stream_id>/continue/", onward.onward, name="onward"),
    path(INSTALLATION + "assessment/", draft.draft_page, name="draft"),
    path(INSTALLATION + "assessment/calculate/", draft.calculate, name="calculate"),
    path(INSTALLATION + "assessment/files/<uuid:file_id>/", draft.draft_file, name="draft_file"),
    path(INSTALLATION + "assessment/sections/", folds.draft_fold, name="draft_fold"),
    path(INSTALLATION + "versions/", versions.version_list, name="versions"),
    path(VERSION, versions.version_page, name="version"),
    path(VERSION + "sections/", folds.version_fold, name="version_fold"),
    path(VERSION + "others/", versions.other_versions, name="other_versions"),
    path(VERSION + "files/<uuid:file_id>/", versions.version_file, name="version_file"),
    path(VERSION + "recalculate/", versions.recalculation, name="recalculate"),
    path(VERSION + "recall/", versions.recall, name="recall"),
    path(VERSION + "record-approval/", versions.record_approval, name="record_approval"),
]
