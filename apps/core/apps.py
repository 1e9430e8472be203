from django.apps import AppConfig
from django.db.models.signals import post_migrate

from apps.core.guards import install_guards


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        post_migrate.connect(install_guards, sender=self)
