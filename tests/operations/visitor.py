"""A person at a real server, who reads pages and sends their forms."""

import html
import re
from urllib.parse import urlsplit

import requests
from django.urls import reverse
from django.utils import timezone

from tests.operations.processes import PATIENCE_SECONDS, wait_for
from tests.world import PASSWORD


class Visitor:
    """Every request goes to loopback, with the headers that a proxy for `site_url` would add."""

    def __init__(self, port, site_url=None):
        self.address, self.cookies = f"http://127.0.0.1:{port}", {}
        site = urlsplit(site_url or self.address)
        self.headers = {
            "Host": site.netloc,
            "Origin": site.geturl(),
            "X-Forwarded-Proto": site.scheme,
            "X-Forwarded-For": "192.0.2.1",
        }

    def request(self, method, path, headers=None, **options):
        with requests.Session() as session:
            session.trust_env = False
            response = session.request(
                method,
                self.address + path,
                headers={**self.headers, **(headers or {})},
                cookies=self.cookies,
                allow_redirects=False,
                timeout=PATIENCE_SECONDS,
                **options,
            )
        self.cookies.update((cookie.name, cookie.value) for cookie in response.cookies)
        return response

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, expect=302, files=None, **data):
        data["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        response = self.request("POST", path, data=data, files=files)
        assert expect in (None, response.status_code), f"{response.status_code}: {response.text}"
        return response

    def readiness(self):
        try:
            return self.get("/ready/").json()
        except requests.ConnectionError:
            return None

    def sign_in(self, email, password=PASSWORD):
        self.get(reverse("account_login"))
        self.post(reverse("account_login"), login=email, password=password)
        return self

    def calculate(self, installation):
        return self.post(reverse("assessments:calculate", args=[installation]))

    def submit(self, installation):
        """Waits for the calculation, and returns the new version's id."""
        page = reverse("assessments:draft", args=[installation])
        calculation = wait_for(lambda: self._field(page, "calculation"), "the result")
        location = self.post(page, calculation=calculation, way="submitted").headers["Location"]
        return location.split("/")[2]

    def accept_everything(self, version):
        """Returns the decision that approves it, ready to be sent."""
        page = reverse("reviews:review", args=[version])
        for address in set(re.findall(r'"(/versions/[^"]+/mark/)"', self.get(page).text)):
            self.post(address, state="accepted")
        return {
            "path": reverse("reviews:decide", args=[version]),
            "revision": self._field(page, "revision"),
            "outcome": "approved",
            "effective_date": timezone.localdate().isoformat(),
        }

    def download(self, version, name="report"):
        def fetch():
            response = self.get(reverse("reports:download", args=[version, name]))
            return response.content if response.status_code == 200 else None

        return wait_for(fetch, f"the {name}")

    def attach(self, installation, content, expect=302):
        address = reverse("installations:attach", args=[installation])
        return self.post(address, expect, {"file": ("permit.pdf", content)}, subject=installation)

    def _field(self, page, name):
        found = re.search(rf'name="{name}" value="([^"]+)"', self.get(page).text)
        return found and html.unescape(found[1])
