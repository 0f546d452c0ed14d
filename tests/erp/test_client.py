"""What a real Tryton does not readily do. tests/erp/live has the rest."""

import json

import httpx
import pytest

from lotwise.erp.tryton.client import Client, Login, database_url
from tests.support import refusal


def client(answer):
    return Client(httpx.Client(transport=httpx.MockTransport(answer)), database_url("http://127.0.0.1:8000/erp/"))


@pytest.mark.parametrize(
    "url",
    ["erp", "host:8000/erp", "http://host:8000", "ftp://host/erp", "http://host:x/erp", "http://me:hunter2@host/erp"],
)
def test_a_bad_url_is_refused_and_not_repeated(url):
    error = refusal(database_url, url)
    assert error.message.startswith("URL: must")
    assert "hunter2" not in error.message


def test_a_login_does_not_show_itself():
    assert "hunter2" not in f"{Login('me', 'hunter2')}"


@pytest.mark.parametrize(
    ("response", "code"),
    [
        (httpx.Response(200, text="<html>"), "erp_unreachable"),
        (httpx.Response(200, json=[1]), "erp_unreachable"),
        (httpx.Response(302, headers={"Location": "/elsewhere"}), "erp_failed"),
        (httpx.Response(502), "erp_failed"),
        (httpx.Response(429), "erp_login_failed"),
        (httpx.Response(200, json={"error": ["LoginException", ["code", "SMS code", "char"]]}), "erp_login_failed"),
        (httpx.Response(200, json={"error": ["KeyError", "Traceback"]}), "erp_failed"),
    ],
)
def test_an_odd_answer_is_a_clear_error(response, code):
    assert refusal(client(lambda request: response).send, "common.db.login").code == code


def test_pages_shrink_to_the_servers_limit():
    def answer(request):
        (_, (_, _, last_id)), _, limit, *_ = json.loads(request.content)["params"]
        rows = [{"id": key} for key in range(last_id + 1, 750)][:limit]
        return httpx.Response(413) if limit > 300 else httpx.Response(200, json={"result": rows})

    assert [record["id"] for record in client(answer).records("product.product", [], "id")] == list(range(750))
