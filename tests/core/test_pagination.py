import pytest

from apps.accounts.models import Organisation
from apps.core.pages import paginate


@pytest.mark.parametrize(
    ("count", "asked", "shown", "pages", "queries"),
    [
        (0, {}, "", 1, 1),
        (2, {}, "ab", 1, 1),
        (3, {}, "abc", 1, 2),
        (4, {}, "abc", 2, 2),
        (4, {"page": "2"}, "d", 2, 2),
        (4, {"page": "9"}, "d", 2, 2),
        (4, {"page": "many"}, "abc", 2, 2),
    ],
)
def test_a_page_and_its_count(db, rf, django_assert_num_queries, count, asked, shown, pages, queries):
    Organisation.objects.bulk_create(Organisation(name=name, kind="operator") for name in "abcd"[:count])
    with django_assert_num_queries(queries):
        page = paginate(rf.get("/", asked), Organisation.objects.order_by("name"), size=3)
        assert "".join(row.name for row in page) == shown
        assert (page.paginator.count, page.paginator.num_pages) == (count, pages)
