from django.urls import path

from apps.installations.urls import STREAM
from apps.measurements.views import emissions, quantity

app_name = "measurements"
urlpatterns = [
    path(STREAM + "quantity/", quantity.edit, name="edit"),
    path(STREAM + "quantity/preview/", quantity.preview, name="preview"),
    path(STREAM + "emissions/", emissions.edit, name="emissions"),
    path(STREAM + "emissions/preview/", emissions.preview, name="emissions_preview"),
]
