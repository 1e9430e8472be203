from django.urls import path

from apps.imports import views

app_name = "imports"

INSTALLATION = "installations/<uuid:installation_id>/"

urlpatterns = [
    path(f"{INSTALLATION}imports/<uuid:upload_id>/", views.preview, name="preview"),
    path(f"{INSTALLATION}imports/<uuid:upload_id>/discard/", views.discard, name="discard"),
    path(f"{INSTALLATION}imports/<uuid:upload_id>/undo/", views.undo, name="undo"),
    path(f"{INSTALLATION}<slug:kind>/import/", views.start, name="start"),
    path(f"{INSTALLATION}<slug:kind>/import/template/", views.template, name="template"),
    path(f"{INSTALLATION}<slug:kind>/export/", views.export, name="export"),
]
