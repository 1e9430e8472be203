from tests.permissions.matrix import EDITORS, Row

ANY_OPERATORS_EDITORS = EDITORS | {"foreign_admin"}

ROWS = {
    "portability:import_case": Row(get=ANY_OPERATORS_EDITORS, post=ANY_OPERATORS_EDITORS),
    "portability:confirm": Row(get=ANY_OPERATORS_EDITORS, post=ANY_OPERATORS_EDITORS),
}
