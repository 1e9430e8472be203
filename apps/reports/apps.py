from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "apps.reports"

    def ready(self) -> None:
        from apps.assessments.signals import version_moved
        from apps.reports.actions import make_ahead

        version_moved.connect(make_ahead)
