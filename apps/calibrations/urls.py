from django.urls import path

from apps.calibrations import views
from apps.instruments.urls import INSTRUMENT

LIST = "installations/<uuid:installation_id>/calibrations/"
CALIBRATION = LIST + "<uuid:calibration_id>/"

app_name = "calibrations"
urlpatterns = [
    path(LIST, views.calibration_list, name="list"),
    path(LIST + "new/", views.start, name="start"),
    path(INSTRUMENT + "calibrations/", views.history, name="history"),
    path(INSTRUMENT + "calibrations/new/", views.add, name="add"),
    path(CALIBRATION, views.detail, name="detail"),
    path(CALIBRATION + "edit/", views.edit, name="edit"),
    path(CALIBRATION + "withdraw/", views.withdraw, name="withdraw"),
]
