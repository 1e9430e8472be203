from django.urls import path

from apps.instruments.views import register, uncertainty

REGISTER = "installations/<uuid:installation_id>/instruments/"
INSTRUMENT = REGISTER + "<uuid:instrument_id>/"

app_name = "instruments"
urlpatterns = [
    path(REGISTER, register.instrument_list, name="list"),
    path(REGISTER + "new/", register.add, name="add"),
    path(
        REGISTER + "maintenance/<uuid:maintenance_id>/remove/",
        register.remove_maintenance,
        name="maintenance_remove",
    ),
    path(INSTRUMENT, register.detail, name="detail"),
    path(INSTRUMENT + "details/", register.edit, name="edit"),
    path(INSTRUMENT + "replace/", register.replace, name="replace"),
    path(INSTRUMENT + "archive/", register.archive, {"archived": True}, name="archive"),
    path(INSTRUMENT + "restore/", register.archive, {"archived": False}, name="restore"),
    path(INSTRUMENT + "maintenance/", register.maintain, name="maintain"),
    path(INSTRUMENT + "steps/", uncertainty.steps, name="steps"),
    path(INSTRUMENT + "in-service/", uncertainty.in_service, name="in_service"),
    path(INSTRUMENT + "components/", uncertainty.components, name="components"),
    path(INSTRUMENT + "components/start/", uncertainty.start_from, name="start_from"),
    path(INSTRUMENT + "components/<int:index>/", uncertainty.components, name="component"),
    path(
        INSTRUMENT + "components/<int:index>/remove/", uncertainty.remove_component, name="component_remove"
    ),
]
