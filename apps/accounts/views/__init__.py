from apps.accounts.views.own import home

__all__ = ["home"]
