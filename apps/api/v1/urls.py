from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.api.v1 import (
    account,
    calculate,
    calibrations,
    deliveries,
    draft,
    engagements,
    evidence,
    installations,
    instruments,
    measurements,
    reports,
    reviews,
    rulebooks,
    statements,
    streams,
    suppliers,
    versions,
)

INSTALLATION = "installations/<uuid:installation_id>/"
STREAM = INSTALLATION + "streams/<uuid:stream_id>/"
VERSION = "versions/<uuid:version_id>/"
READ, REPLACE = {"get": "retrieve"}, {"get": "retrieve", "put": "update"}

router = SimpleRouter(use_regex_path=False)
router.register("organisations", account.Organisations, "organisations")
router.register("installations", installations.Installations, "installations")
for name, view in {
    "engagements": engagements.Engagements,
    "instruments": instruments.Instruments,
    "calibrations": calibrations.Calibrations,
    "streams": streams.Streams,
    "deliveries": deliveries.Deliveries,
    "supplier-meters": suppliers.SupplierMeters,
    "meter-evidence": suppliers.MeterEvidences,
    "evidence": evidence.Evidence,
}.items():
    router.register(INSTALLATION + name, view, name)
for name, view in statements.RESOURCES.items():
    router.register(f"{INSTALLATION}statements/{name}", view, name)
router.register("versions", versions.Versions, "versions")
router.register("reviews", reviews.Queue, "reviews")
router.register(VERSION + "reports", reports.VersionReports, "reports")
router.register(INSTALLATION + "draft/reports", reports.DraftReports, "draft-reports")

# An installation has one draft and a version one review, so only their actions are left to the router.
single = SimpleRouter(use_regex_path=False)
single.routes = [route for route in single.routes if not route.detail]
single.register(INSTALLATION + "draft", draft.Drafts, "draft")
single.register(VERSION + "review", reviews.Reviews, "review")

app_name = "v1"
urlpatterns = [
    path("me/", account.Me.as_view(READ), name="me"),
    *router.urls,
    path(STREAM + "measurement/", measurements.Measurements.as_view(REPLACE), name="measurement"),
    path(STREAM + "emissions/", measurements.Emissions.as_view(REPLACE), name="emissions"),
    path(INSTALLATION + "draft/", draft.Drafts.as_view(READ), name="draft"),
    path(VERSION + "review/", reviews.Reviews.as_view(READ), name="review"),
    *single.urls,
    path("calculate/", calculate.Calculate.as_view({"post": "calculate"}), name="calculate"),
    path("rulebooks/<slug:rulebook_id>/", rulebooks.Rulebooks.as_view(READ), name="rulebook"),
]
