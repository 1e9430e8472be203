from django.urls import path

from apps.insights import views
from apps.installations.urls import STREAM

app_name = "insights"
urlpatterns = [
    path(STREAM + "improve/", views.improve, name="improve"),
    path(STREAM + "monte-carlo/", views.monte_carlo, name="monte_carlo"),
]
