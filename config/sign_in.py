"""Settings for accounts, sessions and signing in."""

from typing import Any

from config.environment import DATA_DIR, env

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"

SIGN_IN_APPS = [
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
]
SIGN_IN_MIDDLEWARE = [
    "allauth.account.middleware.AccountMiddleware",
    "apps.accounts.middleware.SessionExpiryMiddleware",
    "apps.accounts.middleware.LanguageMiddleware",
    "apps.accounts.middleware.SecondFactorMiddleware",
]

AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
_RULES = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_RULES}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_RULES}.UserAttributeSimilarityValidator", "OPTIONS": {"user_attributes": ["email", "name"]}},
    {"NAME": f"{_RULES}.CommonPasswordValidator"},
    {"NAME": f"{_RULES}.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 2 * 3600
SESSION_COOKIE_AGE = env.int("SESSION_HOURS", 12) * 3600
INVITATION_DAYS = env.int("INVITATION_DAYS", 7)

ACCOUNT_ADAPTER = "apps.accounts.sign_in.adapters.AccountAdapter"
ACCOUNT_FORMS = {
    "login": "apps.accounts.sign_in.forms.LoginForm",
    "change_password": "apps.accounts.sign_in.forms.ChangePasswordForm",
    "set_password": "apps.accounts.sign_in.forms.SetPasswordForm",
    "reset_password": "apps.accounts.sign_in.forms.ResetPasswordForm",
    "reset_password_from_key": "apps.accounts.sign_in.forms.ResetPasswordKeyForm",
}
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_SESSION_REMEMBER = True
# A whole office may share one address, so the tight limit is the one for each account.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "20/m/ip,5/5m/key",
    "reset_password": "20/m/ip,3/15m/key",
}
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("TRUSTED_PROXY_COUNT", 0)

MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "Tierproof"
MFA_TOTP_TOLERANCE = 1
# An invitation decides an account's address; allauth's own confirmation is not used.
MFA_ALLOW_UNVERIFIED_EMAIL = True

SOCIALACCOUNT_ADAPTER = "apps.accounts.sign_in.adapters.SingleSignOnAdapter"
SOCIALACCOUNT_PROVIDERS: dict[str, Any] = {}
if env.str("OIDC_ISSUER", ""):
    _provider = {
        "provider_id": "sso",
        "name": env.str("OIDC_NAME", ""),
        "client_id": env.str("OIDC_CLIENT_ID"),
        "secret": env.str("OIDC_CLIENT_SECRET"),
        "settings": {
            "server_url": env.str("OIDC_ISSUER").rstrip("/"),
            "oauth_pkce_enabled": True,
            "verified_email": env.bool("OIDC_TRUST_EMAIL", False),
        },
    }
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_provider]}

# Rate limits and used one-time codes are kept here, so every process must see the same cache.
# It is not in Redis, so that signing in outlasts Redis being down, and the counts its being emptied.
SHARED_CACHE: dict[str, Any] = (
    {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "shared_cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
    if env.str("REDIS_URL", "")
    else {
        "BACKEND": "apps.accounts.sign_in.cache.SharedFileCache",
        "LOCATION": DATA_DIR / "cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
)
