"""The register's own pages and those that show a route, under one name."""

from django.urls import path

from apps.calibrations.views import register
from apps.instruments import urls
from apps.instruments.urls import INSTRUMENT, REGISTER

app_name = "instruments"
urlpatterns = [
    *urls.urlpatterns,
    path(REGISTER, register.instrument_list, name="list"),
    path(INSTRUMENT, register.detail, name="detail"),
    path(INSTRUMENT + "steps/", register.steps, name="steps"),
    path(INSTRUMENT + "components/", register.components, name="components"),
    path(INSTRUMENT + "components/<int:index>/", register.components, name="component"),
]
