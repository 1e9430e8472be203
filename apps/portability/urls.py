from django.urls import path

from apps.portability import views

app_name = "portability"
urlpatterns = [
    path("installations/import/", views.import_case, name="import_case"),
    path("installations/import/confirm/", views.confirm, name="confirm"),
]
