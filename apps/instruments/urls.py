from django.urls import path

from apps.instruments.views import register, uncertainty

REGISTER = "installations/<uuid:installation_id>/instruments/"
INSTRUMENT = REGISTER + "<uuid:instrument_id>/"

# `calibrations.register_urls` names these, together with the pages that show a route.
urlpatterns = [
    path(REGISTER + "new/", register.add, name="add"),
    path(
        REGISTER + "maintenance/<uuid:maintenance_id>/remove/",
        register.remove_maintenance,
        name="maintenance_remove",
    ),
    path(INSTRUMENT + "details/", register.edit, name="edit"),
    path(INSTRUMENT + "replace/", register.replace, name="replace"),
    path(INSTRUMENT + "archive/", register.archive, {"archived": True}, name="archive"),
    path(INSTRUMENT + "restore/", register.archive, {"archived": False}, name="restore"),
    path(INSTRUMENT + "maintenance/", register.maintain, name="maintain"),
    path(INSTRUMENT + "in-service/", uncertainty.in_service, name="in_service"),
    path(INSTRUMENT + "components/start/", uncertainty.start_from, name="start_from"),
    path(
        INSTRUMENT + "components/<int:index>/remove/", uncertainty.remove_component, name="component_remove"
    ),
]
