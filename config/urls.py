from django.urls import include, path

from apps.accounts.views import home

urlpatterns = [
    path("", home, name="home"),
    path("", include("apps.operations.urls")),
    path("", include("apps.accounts.sign_in_urls")),
    path("", include("apps.accounts.urls")),
    path("", include("apps.notices.urls")),
    path("", include("apps.installations.urls")),
    path("", include("apps.calibrations.register_urls")),
    path("", include("apps.calibrations.urls")),
    path("", include("apps.deliveries.urls")),
    path("", include("apps.measurements.urls")),
    path("", include("apps.route_guide.urls")),
    path("", include("apps.statements.urls")),
    path("", include("apps.assessments.urls")),
    path("", include("apps.insights.urls")),
    path("", include("apps.monitoring.urls")),
    path("", include("apps.reviews.urls")),
    path("", include("apps.imports.urls")),
    path("", include("apps.reports.urls")),
    path("", include("apps.portability.urls")),
    path("", include("apps.api.urls")),
]
