from django.apps import AppConfig
from django.db.models.signals import post_migrate


class InstallationsConfig(AppConfig):
    name = "apps.installations"

    def ready(self) -> None:
        from apps.installations.memos import forget_all

        post_migrate.connect(forget_all, sender=self)
