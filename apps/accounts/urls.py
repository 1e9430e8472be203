from django.urls import include, path

from apps.accounts.views import joining, organisations, own, site

app_name = "accounts"
organisation = [
    path("", organisations.people, name="organisation"),
    path("settings/", organisations.settings, name="settings"),
    path("history/", organisations.history, name="history"),
    path("switch/", own.switch, name="switch"),
    path("people/<uuid:membership_id>/", organisations.member, name="member"),
    path("invitations/<uuid:invitation_id>/withdraw/", organisations.withdraw, name="withdraw"),
]
administration = [
    path("", site.organisations, name="organisations"),
    path("add/", site.add_organisation, name="organisation_add"),
    path("people/", site.people, name="people"),
    path("people/<uuid:user_id>/", site.person, name="person"),
    path("people/<uuid:user_id>/two-step-off/", site.remove_second_factor, name="remove_second_factor"),
    path("people/<uuid:user_id>/release/", site.release_address, name="release_address"),
    path("history/", site.history, name="site_history"),
]
urlpatterns = [
    path("accounts/profile/", own.profile, name="profile"),
    path("setup/<str:token>/", joining.setup, name="setup"),
    path("invitations/<str:token>/", joining.invitation, name="invitation"),
    path("organisations/<uuid:organisation_id>/", include(organisation)),
    path("site/", include(administration)),
]
