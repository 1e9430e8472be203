from apps.reviews.models import Review
from tests.permissions.matrix import AUTHORITY, EDITORS, PARTIES, Row
from tests.reviews.builders import submitted

ANY_AUTHORITY = AUTHORITY | {"foreign_officer"}


def version(world):
    return {"version_id": submitted(world).version_id}


def item(world):
    arguments = version(world)
    return {**arguments, "item_id": Review.objects.get(version=arguments["version_id"]).items.first().pk}


def for_officers(arguments):
    return Row(arguments, post=AUTHORITY, may_know=PARTIES)


def with_a_submission(world):
    submitted(world)
    return {}


ROWS = {
    "reviews:queue": Row(with_a_submission, get=ANY_AUTHORITY),
    "reviews:overview": Row(with_a_submission, get=ANY_AUTHORITY),
    "reviews:export": Row(with_a_submission, get=ANY_AUTHORITY),
    "reviews:changes": Row(version, get=PARTIES),
    "reviews:review": Row(version, get=PARTIES),
    "reviews:comment": Row(item, post=AUTHORITY | EDITORS, may_know=PARTIES),
    "reviews:mark": for_officers(item),
    "reviews:note": for_officers(item),
    "reviews:assign": for_officers(version),
    "reviews:accept_unflagged": for_officers(version),
    "reviews:decide": for_officers(version),
    "reviews:agree": for_officers(version),
    "reviews:disagree": for_officers(version),
}
