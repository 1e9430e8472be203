from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "apps.monitoring"

    def ready(self) -> None:
        from apps.assessments.signals import version_moved
        from apps.calibrations.signals import calibration_saved
        from apps.monitoring import tasks

        calibration_saved.connect(tasks.on_calibration_saved)
        version_moved.connect(tasks.on_version_moved)
