from django.urls import path

from apps.insights import views

STREAM = "installations/<uuid:installation_id>/streams/<uuid:stream_id>/"

app_name = "insights"
urlpatterns = [
    path(STREAM + "improve/", views.improve, name="improve"),
    path(STREAM + "monte-carlo/", views.monte_carlo, name="monte_carlo"),
]
