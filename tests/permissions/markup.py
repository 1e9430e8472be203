"""A page's links and forms, read as a browser would."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Control:
    """`kind` is "text", "number", "date", "choice", "tick", "file" or "hidden"."""

    kind: str
    value: str | list[str] | None
    options: list[str] = field(default_factory=list)


@dataclass
class PageForm:
    method: str
    action: str
    controls: dict[str, Control] = field(default_factory=dict)
    buttons: list[dict[str, str]] = field(default_factory=list)


class Markup(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.links, self.forms = [], []
        self._form = self._select = self._textarea = None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = {name: value or "" for name, value in attrs}
        self.links += [attrs[name] for name in ("href", "hx-get") if attrs.get(name, "").startswith("/")]
        if tag == "form":
            self._form = PageForm(attrs.get("method", "get").lower(), attrs.get("action", ""))
            self.forms.append(self._form)
        elif tag == "option" and self._select:
            self._offer(self._select, attrs.get("value", ""), "selected" in attrs)
        elif self._form and attrs.get("name") and attrs["name"] != "csrfmiddlewaretoken":
            self._control(tag, attrs["name"], attrs)

    def handle_endtag(self, tag):
        self._textarea = None
        if tag == "form":
            self._form = None

    def handle_data(self, data):
        if self._textarea:
            self._textarea.value += data.strip()

    def _control(self, tag, name, attrs):
        controls, kind, value = self._form.controls, attrs.get("type", "text"), attrs.get("value", "")
        if tag == "button":
            self._form.buttons.append({name: value})
        elif tag == "select":
            self._select = controls[name] = Control("choice", None)
        elif tag == "textarea":
            self._textarea = controls[name] = Control("text", "")
        elif kind == "radio":
            self._offer(controls.setdefault(name, Control("choice", None)), value, "checked" in attrs)
        elif kind == "checkbox":
            controls[name] = Control("tick", (value or "on") if "checked" in attrs else None, [value or "on"])
        elif kind == "hidden" and name in controls:
            earlier = controls[name].value
            controls[name].value = [*(earlier if isinstance(earlier, list) else [earlier]), value]
        elif kind == "number" or "inputmode" in attrs:
            controls[name] = Control("number", value)
        else:
            controls[name] = Control(kind if kind in ("date", "file", "hidden") else "text", value)

    @staticmethod
    def _offer(control, value, is_chosen):
        if value:
            control.options.append(value)
        if is_chosen:
            control.value = value
