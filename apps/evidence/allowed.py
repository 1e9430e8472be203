"""Which uploads are accepted: judged by their content, which must agree with their name."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.evidence.formats import FORMATS

EXTENSIONS = list(FORMATS)


def check_upload(upload: UploadedFile) -> str:
    """The content type to store the file under. Raises Refused with the cause."""
    values = {"name": upload.name, "limit": filesizeformat(settings.MAX_UPLOAD_BYTES)}
    if (upload.size or 0) > settings.MAX_UPLOAD_BYTES:
        raise Refused(_("“%(name)s” is larger than the limit of %(limit)s.") % values)
    extension = PurePath(upload.name or "").suffix.lower().lstrip(".")
    if extension not in EXTENSIONS:
        values["kinds"] = ", ".join(EXTENSIONS)
        raise Refused(_("“%(name)s” is not of an accepted kind: %(kinds)s.") % values)
    upload.seek(0)
    content = upload.read()
    upload.seek(0)
    if not content:
        raise Refused(_("“%(name)s” is empty.") % values)
    content_type, fits = FORMATS[extension]
    if not fits(content):
        raise Refused(_("The content of “%(name)s” is not what its name says, or is damaged.") % values)
    return content_type


class EvidenceField(forms.FileField):
    widget = forms.FileInput(attrs={"accept": ",".join(f".{extension}" for extension in EXTENSIONS)})

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value:
            try:
                check_upload(value)
            except Refused as refusal:
                raise forms.ValidationError(refusal.message, code="refused") from refusal
