import datetime
import math

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.core.fields import plausible_year


def check_fields(record: models.Model) -> None:
    """The fields' own rules, for callers that come without a form. It makes no query."""
    fields = {field.name: field for field in record._meta.fields}
    try:
        record.clean_fields(
            exclude=[name for name, field in fields.items() if field.is_relation or not field.editable]
        )
    except ValidationError as error:
        name, messages = next(iter(error.message_dict.items()))
        raise Refused(f"{capfirst(fields[name].verbose_name)}: {messages[0]}", field=name) from error
    for name, field in fields.items():
        value = getattr(record, field.attname)
        if isinstance(value, float) and math.isnan(value):
            raise Refused(_("Enter a number."), field=name)
        if isinstance(value, datetime.date):
            try:
                plausible_year(value)
            except ValidationError as error:
                raise Refused(error.messages[0], field=name) from error
