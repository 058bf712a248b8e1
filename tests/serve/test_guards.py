"""What a request cannot do, and how it is told so."""

import json

import pytest

RULE = {"target": "mongolian", "rule": "generate", "text": "ном"}


@pytest.mark.parametrize(
    ("route", "fields", "status", "message"),
    [
        ("ja/analyze", {"text": "本", "lexicon": "a.tsv"}, 400, "cannot set 'lexicon'"),
        ("ja/analyze", {"text": "本", "lex": "a.tsv"}, 400, "cannot set 'lex'"),
        ("ja/analyze", {"text": "本", "input": "a.txt"}, 400, "cannot set 'input'"),
        ("ja/analyze", {"text": "本", "jobs": 2}, 400, "cannot set 'jobs'"),
        ("ja/analyze", {"text": "本", "nbest": 2}, 400, "cannot set 'nbest'"),
        ("zh/input", {"text": "a", "lm": "a.arpa"}, 400, "cannot set 'lm'"),
        ("zh/input", {"text": "a", "keys": "pinyin --lm a"}, 400, "keys cannot be"),
        ("zh/input", {"text": "a", "words": "--lm=a"}, 400, "true or false"),
        ("mn/generate", {"text": "а", "script": "latn"}, 400, "did you mean latin?"),
        ("mn/convert", {"text": "а"}, 400, "required: --to"),
        ("ja/generate", {"text": "a", "paradigm": True, "unimorph": True}, 400, "not allowed"),
        ("apply", {**RULE, "nbest": 101}, 400, "from 1 to 100"),
        ("apply", {**RULE, "nbest": True}, 400, "from 1 to 100"),
        ("apply", {**RULE, "text": None}, 400, "needs 'text', a string"),
        ("apply", {**RULE, "text": "а\ud800"}, 400, "surrogate pair at character 2"),
        ("apply", {**RULE, "text": "a" * 4001}, 413, "4,001 characters"),
        ("trace", {**RULE, "text": "a" * 501}, 413, "the limit here is 500"),
        ("apply", {**RULE, "rule": "generat"}, 404, "did you mean generate"),
        ("apply", {**RULE, "target": "mongolain"}, 404, "did you mean mongolian?"),
        ("apply", [], 400, "a JSON object"),
        ("ja/analyse", {}, 404, "/api/ja/analyze"),
    ],
)
def test_bad_fields(client, route, fields, status, message):
    response = client.post(f"/api/{route}", content=json.dumps(fields))
    assert response.status_code == status
    assert message in response.json()["error"]


@pytest.mark.parametrize("body", [b"", b"{", b"\xff", b"[" * 60_000], ids=len)
def test_a_body_that_is_not_json(client, body):
    response = client.post("/api/trace", content=body)
    assert (response.status_code, response.json()["error"][:20]) == (400, "the body is not JSON")


def test_a_wrong_method(client):
    response = client.get("/api/apply")
    assert (response.status_code, response.headers["allow"]) == (405, "POST")
    assert "takes POST" in response.json()["error"]


@pytest.mark.parametrize("route", ["/api/apply", "/api/trace", "/page/rules"])
def test_no_file_but_the_target_can_be_named(client_of, english_far, english_source, route):
    client = client_of(english_far)
    statuses = [
        client.post(route, json={"target": str(file), "rule": "upper", "text": "a"}).status_code
        for file in (english_far, english_source)
    ]
    assert statuses == [200, 404]


@pytest.mark.parametrize("path", ["/static/..%2fapp.py", "/views/..%2fplugin.py", "/static/"])
def test_only_the_pages_own_files_are_served(client, path):
    assert client.get(path).status_code == 404


@pytest.mark.parametrize(
    ("host", "is_public", "status"),
    [
        ("localhost:8400", False, 200),
        ("[::1]:9000", False, 200),
        ("Desk.test", False, 200),
        ("elsewhere.test:8400", False, 403),
        ("localhost.elsewhere.test", False, 403),
        ("elsewhere.test@localhost", False, 403),
        ("", False, 403),
        ("192.0.2.7:8400", False, 403),
        ("192.0.2.7:8400", True, 200),
        ("elsewhere.test", True, 403),
    ],
)
def test_the_host_header(client_of, host, is_public, status):
    client = client_of(host="desk.test", is_public=is_public)
    assert client.get("/", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("origin", "status"),
    [
        ("http://127.0.0.1:8400", 200),
        ("http://127.0.0.1:8401", 403),
        ("https://elsewhere.test", 403),
        ("null", 403),
    ],
)
def test_the_origin_header(client, origin, status):
    assert client.post("/api/apply", json=RULE, headers={"Origin": origin}).status_code == status


@pytest.mark.parametrize("is_chunked", [False, True])
@pytest.mark.parametrize(("size", "status"), [(65_536, 200), (65_537, 413)])
def test_the_size_of_a_body(client, is_chunked, size, status):
    body = json.dumps(RULE).encode().ljust(size)
    response = client.post("/api/apply", content=iter([body]) if is_chunked else body)
    assert ("content-length" not in response.request.headers) == is_chunked
    assert response.status_code == status


@pytest.mark.parametrize("path", ["/", "/views/japanese.js", "/nothing"])
def test_every_response_has_the_policy(client, path):
    policy = client.get(path).headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
