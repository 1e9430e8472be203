from django.urls import path

from apps.reviews.views import changes, deciding, overview, queue, review

VERSION = "versions/<uuid:version_id>/"

app_name = "reviews"
urlpatterns = [
    path("authority/queue/", queue.queue, name="queue"),
    path("authority/installations/", overview.overview, name="overview"),
    path("authority/installations/export/", overview.export, name="export"),
    path(VERSION + "changes/", changes.changes, name="changes"),
    path(VERSION + "review/", review.review_page, name="review"),
    path(VERSION + "review/assign/", review.assign, name="assign"),
    path(VERSION + "review/accept-unflagged/", review.accept_unflagged, name="accept_unflagged"),
    path(VERSION + "review/items/<uuid:item_id>/mark/", review.mark, name="mark"),
    path(VERSION + "review/items/<uuid:item_id>/comment/", review.comment, name="comment"),
    path(VERSION + "review/items/<uuid:item_id>/note/", review.note, name="note"),
    path(VERSION + "review/decide/", deciding.decide, name="decide"),
    path(VERSION + "review/agree/", deciding.agree, name="agree"),
    path(VERSION + "review/disagree/", deciding.disagree, name="disagree"),
]
