from django.urls import path

from apps.reports import views

VERSION = "versions/<uuid:version_id>/downloads/"
DRAFT = "installations/<uuid:installation_id>/assessment/downloads/"
CHECK = "yearly-checks/<uuid:check_id>/downloads/"

app_name = "reports"
urlpatterns = [
    path(VERSION, views.version_downloads, name="downloads"),
    path(VERSION + "<slug:name>/", views.version_downloads, name="download"),
    path(DRAFT, views.draft_downloads, name="draft_downloads"),
    path(DRAFT + "<slug:name>/", views.draft_downloads, name="draft_download"),
    path(CHECK, views.check_downloads, name="check_downloads"),
    path(CHECK + "<slug:name>/", views.check_downloads, name="check_download"),
]
