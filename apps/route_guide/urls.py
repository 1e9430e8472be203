from django.urls import path

from apps.instruments.urls import INSTRUMENT
from apps.route_guide import views

app_name = "route_guide"
urlpatterns = [
    path(INSTRUMENT + "questions/", views.questions, name="questions"),
    path(INSTRUMENT + "routes/", views.compare, name="compare"),
    path(INSTRUMENT + "routes/choose/", views.choose, name="choose"),
    path(INSTRUMENT + "streams/", views.streams, name="streams"),
]
