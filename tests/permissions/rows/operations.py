from tests.permissions.matrix import EVERYONE, Row

ROWS = {"operations:health": Row(get=EVERYONE), "operations:ready": Row(get=EVERYONE)}
