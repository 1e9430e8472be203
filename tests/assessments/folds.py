"""Opening a page's folds without a browser."""

from tests.permissions.markup import Markup


def folds_of(client, url):
    return [link for link in Markup(client.get(url).text).links if "/sections/" in link]


def unfolded(client, folds):
    responses = [client.get(fold) for fold in folds]
    assert {response.status_code for response in responses} == {200}
    return "".join(response.text for response in responses)
