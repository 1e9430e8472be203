from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    name = "apps.reviews"

    def ready(self) -> None:
        from apps.assessments.signals import version_moved
        from apps.reviews.actions.following import follow_version

        version_moved.connect(follow_version)
