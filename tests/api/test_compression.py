import gzip
import json
import zlib

import pytest

from lotwise.api.media import NDJSON, XLSX
from tests.files.lists import as_text, assert_expected
from tests.support import HARRIS_COST, grid, harris

HARRIS = json.dumps(harris()).encode()
PACKED, WANTS_GZIP = {"Content-Encoding": "gzip"}, {"Accept-Encoding": "gzip"}


@pytest.mark.parametrize(
    ("body", "coding"),
    [
        (gzip.compress(HARRIS), "gzip"),
        (gzip.compress(HARRIS), "X-GZIP"),
        (gzip.compress(HARRIS[:20]) + gzip.compress(HARRIS[20:]), "gzip"),
        (gzip.compress(HARRIS.ljust(1_000_000)), "gzip"),
        (HARRIS, "identity"),
    ],
    ids=["plain", "old name", "two members", "at the limit", "identity"],
)
def test_a_compressed_body(server, body, coding):
    response = server.http.post("/optimize", content=body, headers={"Content-Encoding": coding})
    assert response.json()["total_cost"] == pytest.approx(HARRIS_COST)


def test_a_compressed_file(server):
    assert_expected(server.http.post("/batch/file", content=gzip.compress(as_text().encode()), headers=PACKED).json())


@pytest.mark.parametrize(
    ("body", "coding", "status", "words"),
    [
        (gzip.compress(HARRIS.ljust(1_000_001)), "gzip", 413, "LOTWISE_MAX_ITEM_BODY_BYTES"),
        (gzip.compress(b" " * 1_000_000) * 900, "gzip", 413, "LOTWISE_MAX_ITEM_BODY_BYTES"),
        (gzip.compress(HARRIS)[:-4], "gzip", 422, "cut short"),
        (gzip.compress(HARRIS)[:-8] + bytes(8), "gzip", 422, "not valid gzip"),
        (gzip.compress(HARRIS)[:10] + b"\xff" * 50, "gzip", 422, "not valid gzip"),
        (HARRIS, "gzip", 422, "not valid gzip"),
        (gzip.compress(HARRIS), "identity", 422, "send it with Content-Encoding: gzip"),
        (HARRIS, "br", 415, "gzip"),
        (gzip.compress(gzip.compress(HARRIS)), "gzip, gzip", 415, "once"),
    ],
    ids=["past the limit", "900 MB", "truncated", "checksum", "damaged", "plain", "not declared", "brotli", "twice"],
)
def test_a_compressed_body_that_is_refused(server, body, coding, status, words):
    response = server.http.post("/optimize", content=body, headers={"Content-Encoding": coding})
    assert (response.status_code, words in response.json()["detail"]) == (status, True)


@pytest.mark.parametrize("points", [100, 5000])
@pytest.mark.parametrize("accept", ["application/json", "text/csv"])
def test_a_large_answer_is_compressed_on_request(server, points, accept):
    plain = server.http.post("/sweep", json=grid(points), headers={"Accept": accept})
    packed = server.http.post("/sweep", json=grid(points), headers={"Accept": accept} | WANTS_GZIP)
    assert (packed.headers["content-encoding"], packed.headers["vary"]) == ("gzip", "Accept-Encoding")
    assert packed.content == plain.content
    assert packed.num_bytes_downloaded < plain.num_bytes_downloaded / 2


@pytest.mark.parametrize(
    ("wanted", "coding"),
    [("br, GZIP;q=0.5", "gzip"), ("*", "gzip"), ("gzip;q=0", None), ("*, gzip;q=0", None), ("br", None)],
)
def test_accept_encoding(server, wanted, coding):
    assert server.http.get("/models", headers={"Accept-Encoding": wanted}).headers.get("content-encoding") == coding


def test_small_answers_and_workbooks_are_left_alone(server):
    small = server.http.post("/batch", json={"items": [harris()]}, headers=WANTS_GZIP)
    workbook = server.http.post("/batch/file", content=as_text(), headers={"Accept": XLSX} | WANTS_GZIP)
    assert [response.headers.get("content-encoding") for response in (small, workbook)] == [None, None]


def test_a_compressed_stream_still_streams(server):
    """The whole of it would take half an hour."""
    unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS + 16)
    with server.http.stream("POST", "/sweep", json=grid(10**8), headers={"Accept": NDJSON} | WANTS_GZIP) as response:
        first = next(text for text in map(unpacker.decompress, response.iter_raw()) if b"\n" in text)
    assert json.loads(first.partition(b"\n")[0])["index"] == 0
