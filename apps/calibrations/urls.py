from django.urls import path

from apps.calibrations.views import calibrations
from apps.instruments.urls import INSTRUMENT

LIST = "installations/<uuid:installation_id>/calibrations/"
CALIBRATION = LIST + "<uuid:calibration_id>/"

app_name = "calibrations"
urlpatterns = [
    path(LIST, calibrations.calibration_list, name="list"),
    path(LIST + "new/", calibrations.start, name="start"),
    path(INSTRUMENT + "calibrations/", calibrations.history, name="history"),
    path(INSTRUMENT + "calibrations/new/", calibrations.add, name="add"),
    path(CALIBRATION, calibrations.detail, name="detail"),
    path(CALIBRATION + "edit/", calibrations.edit, name="edit"),
    path(CALIBRATION + "withdraw/", calibrations.withdraw, name="withdraw"),
]
