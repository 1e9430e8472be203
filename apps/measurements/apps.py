from django.apps import AppConfig


class MeasurementsConfig(AppConfig):
    name = "apps.measurements"

    def ready(self) -> None:
        from apps.instruments.signals import streams_handed_over
        from apps.measurements.actions import hand_over

        streams_handed_over.connect(hand_over)
