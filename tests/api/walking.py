"""A random walk over the OpenAPI document, in which each request meets what the earlier ones left.

Schemathesis generates the odd values and checks the answers. Its own link-following is not used: wholly
generated bodies are nearly all refused, so its sequences would end before they had made a record.
"""

import contextlib
import json
import random
import re
import uuid
from functools import cache

import requests
import schemathesis
from django.core.files import File
from django.core.serializers.json import DjangoJSONEncoder
from schemathesis import GenerationMode

from apps.api.schema import openapi_document
from apps.audit.models import Event
from tests.api.builders import ROOT, api_client, body_of, url_of
from tests.api.fuzzing import CHECKS, assert_still_calculable, fuzz, schema
from tests.api.sound_bodies import sound_body

GENERATED_BODIES = 8
ODD_VALUES = (None, "", " ", 0, -1, 1e-300, 1e15, 1e300, True, [], "0001-01-01", "9999-12-31", "=1+1", "<b>é")
UNKNOWN = str(uuid.UUID(int=1))


@cache
def generated(path, method):
    """Schemathesis's bodies for the operation. They fit its schema, and so reach the rules behind it."""
    bodies = []
    cases = schema()[path][method].as_strategy(generation_mode=GenerationMode.POSITIVE)
    fuzz(cases, lambda case: bodies.append(case.body), GENERATED_BODIES)
    return [body for body in bodies if isinstance(body, dict) and body]


def name_of(path):
    return [part for part in path.split("/") if part and not part.startswith("{")][-1]


def places_in(value):
    """Each container and key in a body, at any depth."""
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places_in(value[key])


class Walk:
    def __init__(self, world, run_jobs, seed):
        self.world, self.run_jobs, self.random = world, run_jobs, random.Random(seed)
        self.site, self.version = url_of(world.installation), None
        self.editor = api_client(world.editor)
        self.officers = [api_client(world.officer), api_client(world.authority_admin)]
        self.steps = self.writes = 0

    def one_of(self, *choices):
        return self.random.choice(choices)

    def word(self):
        return f"Name {self.random.randrange(1000)}"

    def some_record(self, listing):
        return self.one_of(*body_of(self.editor.get(self.site + listing))["results"] or [{}])

    def some(self, listing, field="id"):
        return self.some_record(listing).get(field, UNKNOWN)

    def review(self):
        response = self.officers[0].get(f"{ROOT}versions/{self.version}/review/")
        return response.json() if response.status_code == 200 else {}

    def calculate(self):
        with self.run_jobs():
            return self.editor.post(self.site + "draft/calculate/").json().get("id", UNKNOWN)

    def step(self, path, method):
        url, name = self._url(path), name_of(path)
        if UNKNOWN in url and self.random.random() < 0.95:
            return  # There is no such record yet, and one 404 is much like another.
        client = self.one_of(*self.officers) if "/review" in path else self.editor
        body = (
            self._body(path, method, url) if "requestBody" in schema()[path][method].definition.raw else None
        )
        key = {"Idempotency-Key": uuid.uuid4().hex}
        # A failure shows the whole sequence as its captured output.
        print(method, url, ascii(body), end=" ")
        events = Event.objects.count()
        # The PDFs that a freeze or a decision queues would take most of the time.
        with self.run_jobs() if name in ("calculate", "prepare") else contextlib.nullcontext():
            response = self._send(client, path, method, url, body, key)
        print(response.status_code)
        self.steps += 1
        if response.status_code >= 400:
            assert Event.objects.count() == events, "A refused request left a trace"
        elif method != "get" and name != "prepare":
            self.writes += 1
            events = Event.objects.count()
            retry = self._send(client, path, method, url, body, key)
            assert (retry.status_code, Event.objects.count()) == (response.status_code, events)
            self._read_back(path, method, url, response)
            assert_still_calculable(self.world.installation)

    def _url(self, path):
        url = path.replace(ROOT + "installations/{installation_id}/", self.site)
        while found := re.search(r"\{(\w+)\}", url):
            url = url.replace(found[0], self._argument(found[1], url[: found.start()]), 1)
        return url

    def _argument(self, name, listing):
        if name == "item_id":
            return self.one_of(*self.review().get("items") or [{"id": UNKNOWN}])["id"]
        if name == "file_id":
            return self.some_record("evidence/").get("file", {"id": UNKNOWN})["id"]
        if name == "name":
            return self.one_of("report", "workbook", "case", "package", "letter")
        ids = [record["id"] for record in body_of(self.editor.get(listing))["results"]] or [UNKNOWN]
        if name != "version_id":
            return self.one_of(*ids)
        # Mostly the newest, or few reviews would come to a decision.
        self.version = ids[0] if self.random.random() < 0.9 else self.one_of(*ids)
        return self.version

    def _body(self, path, method, url):
        body = sound_body(self, name_of(path)) or {}
        if method in ("patch", "put"):
            stored = self.editor.get(url).json()
            if method == "patch":
                body = self.one_of(stored, dict([self.one_of(*body.items())]))
            if "revision" in stored:
                body["revision"] = stored["revision"] + (self.random.random() < 0.1)
        places, chance = list(places_in(body)), self.random.random()
        if chance < 0.2 and places:
            container, key = self.one_of(*places)
            container[key] = self.one_of(*ODD_VALUES)
        elif chance < 0.5 and (bodies := generated(path, method)):
            fields = [item for item in self.one_of(*bodies).items() if item[0] != "revision"]
            body |= self.random.sample(fields, min(len(fields), self.one_of(1, 1, 3)))
        return body

    def _send(self, client, path, method, url, body, headers):
        operation = schema()[path][method]
        if "multipart/form-data" in operation.definition.raw.get("requestBody", {}).get("content", ()):
            parts = {name: _as_part(value) for name, value in body.items()}
            response = client.post(url, parts, format="multipart", headers=headers)
        else:
            content = "" if body is None else json.dumps(body, cls=DjangoJSONEncoder)
            response = client.generic(method.upper(), url, content, "application/json", headers=headers)
        answer = schemathesis.Response(
            status_code=response.status_code,
            headers={name.lower(): [value] for name, value in response.items()},
            content=response.getvalue(),
            request=requests.Request(method, f"http://testserver{url}").prepare(),
            elapsed=0,
            verify=False,
        )
        arguments = dict.fromkeys(re.findall(r"\{(\w+)\}", path), UNKNOWN)
        operation.Case(path_parameters=arguments).validate_response(answer, checks=CHECKS)
        return response

    def _read_back(self, path, method, url, response):
        if method == "delete":
            assert self.editor.get(url).status_code == 404
        elif method in ("patch", "put"):
            assert body_of(self.editor.get(url)) == response.json()
        elif path + "{id}/" in openapi_document()["paths"]:
            assert body_of(self.editor.get(f"{url}{response.json()['id']}/")) == response.json()


def _as_part(value):
    if isinstance(value, File):
        value.seek(0)
        return value
    return str(value).encode(errors="replace").decode()
