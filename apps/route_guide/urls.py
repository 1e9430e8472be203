from django.urls import URLPattern

app_name = "route_guide"
urlpatterns: list[URLPattern] = []
