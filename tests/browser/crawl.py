"""Finds the site's pages by following links, and keeps those that show something not seen before."""

import html
import re
import time
from collections import Counter, defaultdict, deque
from urllib.parse import parse_qs, urljoin, urlsplit

from allauth.account.internal.flows import login
from django.urls import Resolver404, resolve

from tests.world import client_of

MOST_OF_A_KIND = 3
_LINK = re.compile(r'(?:<a [^>]*?href|hx-get)="([/?][^"#]*)')
_ELEMENT = re.compile(r'<(\w+)(?:[^>]*? (?:class|type)="([^"]*)")?')


def kind_of(url):
    """Addresses of one kind differ only in the record that they show. The route's name comes first."""
    try:
        match = resolve(urlsplit(url).path)
    except Resolver404:
        return (None,)
    pattern = parse_qs(urlsplit(url).query).get("pattern", [])
    return match.view_name, match.kwargs.get("topic"), match.kwargs.get("kind"), *pattern


def just_signed_in(user):
    """A client that the pages of two-step sign-in do not first ask for the password."""
    client = client_of(user)
    if user:
        session = client.session
        record = {"method": "password", "reauthenticated": True, "at": time.time()}
        session[login.AUTHENTICATION_METHODS_SESSION_KEY] = [record]
        session[login._AUTHENTICATION_METHODS_USER_SESSION_KEY] = login.user_id_to_str(user)
        session.save()
    return client


class Crawl:
    def __init__(self):
        self.routes = set()
        self.dead_links = []
        self._elements = defaultdict(set)

    def is_new_page(self, url, response):
        """A whole page, with a sort of element that no earlier page of its kind had."""
        if b"<html" not in response.getvalue()[:200]:
            return False
        elements, known = set(_ELEMENT.findall(response.text)), self._elements[kind_of(url)]
        is_new = not elements <= known
        known |= elements
        return is_new

    def pages_of(self, user):
        client, visits = just_signed_in(user), Counter()
        queue, queued = deque(["/"]), {"/"}
        while queue:
            url = queue.popleft()
            kind = kind_of(url)
            visits[kind] += 1
            if visits[kind] > MOST_OF_A_KIND:
                continue
            response = client.get(url)
            if response.status_code >= 400:
                self.dead_links.append(f"{user}: {response.status_code} {url}")
                continue
            if "Location" in response:
                links = [response["Location"]]
            elif "text/html" in response.get("Content-Type", ""):
                self.routes.add(kind[0])
                links = map(html.unescape, _LINK.findall(response.text))
                if self.is_new_page(url, response):
                    yield url
            else:
                links, visits[kind] = [], MOST_OF_A_KIND
            for link in (urljoin(url, link) for link in links):
                if link not in queued:
                    queued.add(link)
                    queue.append(link)
