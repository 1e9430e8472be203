import gettext
import os

from config.translations import compile_translations
from tests.operations.installing import add_catalogue


def test_a_catalogue_is_compiled_when_missing_or_older_and_only_then(tmp_path):
    source = add_catalogue(tmp_path)
    compiled = source.with_suffix(".mo")

    def translations():
        compile_translations(tmp_path, tmp_path)
        with compiled.open("rb") as file:
            return gettext.GNUTranslations(file)

    assert [translations().ngettext("day", "days", count) for count in (1, 3, 5)] == ["den", "dny", "dní"]
    source.write_text(source.read_text("utf-8").replace("Příklad", "Ukázka"), "utf-8")
    os.utime(source, (0, 0))
    assert translations().gettext("Example") == "Příklad"
    os.utime(source, (compiled.stat().st_mtime + 1,) * 2)
    assert translations().gettext("Example") == "Ukázka"
