"""Marks English text for translation without depending on Django, which translates it at display time."""


def gettext_noop(message: str) -> str:
    return message
