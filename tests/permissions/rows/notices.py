from apps.notices.models import Notice
from tests.permissions.matrix import NOBODY, SIGNED_IN, Row


def notice(world):
    return {"notice_id": Notice.objects.create(recipient=world.editor, kind="example", url="/").pk}


ROWS = {
    "notices:list": Row(get=SIGNED_IN),
    "notices:read_all": Row(post=SIGNED_IN),
    "notices:open": Row(notice, get=frozenset({"editor"}), may_know=NOBODY),
}
