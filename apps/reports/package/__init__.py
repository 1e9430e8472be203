"""The evidence package: a ZIP archive that can be checked with no database. See docs/reports.md."""

from apps.reports.package.archive import PackageError
from apps.reports.package.reading import Package, read_package
from apps.reports.package.verification import verify_package

__all__ = ["Package", "PackageError", "read_package", "verify_package"]
