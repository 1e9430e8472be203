from django.urls import include, path

from apps.api import views

app_name = "api"
urlpatterns = [
    path("accounts/tokens/", views.tokens, name="tokens"),
    path("accounts/tokens/<uuid:token_id>/revoke/", views.revoke, name="revoke_token"),
    path("api/docs/", views.docs, name="docs"),
    path("api/v1/schema/", views.schema, name="schema"),
    path("api/v1/", include("apps.api.v1.urls")),
]
