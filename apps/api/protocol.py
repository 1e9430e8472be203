"""How bodies are read and lists are cut into pages."""

from typing import Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser

from apps.calculation import parse_document
from apps.core.pages import PAGE_SIZE


class StrictJsonParser(BaseParser):
    """Reads every body as a case is read: limited in size and depth, and with no field given twice."""

    media_type = "application/json"

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        return parse_document(parser_context["request"].body)


class AnyAccept(DefaultContentNegotiation):
    """A client that asks for a PDF still gets its errors as JSON."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> tuple[Any, str]:
        return renderers[0], renderers[0].media_type


class Pagination(PageNumberPagination):
    page_size = PAGE_SIZE
    page_size_query_param = "page_size"
    max_page_size = 500
