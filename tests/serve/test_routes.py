"""A route answers with the very bytes that its command prints."""

import shlex

import pytest

from fst.plugins import installed, plugin

CALLS = [
    ("ja/analyze", "", {}, "𠮷田さんは本を読んだ。\n\n<b>&"),
    ("ja/generate", "--paradigm", {"paradigm": True, "unimorph": False}, "泳ぐ\r\n本"),
    ("mn/generate", "--script latin --nbest 3", {"script": "latin", "nbest": 3}, "ус+GEN\nус+X"),
    ("mn/analyze", "", {}, "Багш номоо уншив."),
    ("mn/convert", "--to cyrillic --from latin", {"to": "cyrillic", "from": "latin"}, "nom-un"),
    ("zh/analyze", "", {}, "那是翻译文献，别生我的气。"),
    ("zh/input", "--words --nbest 4", {"words": True, "nbest": 4}, "tm s ls"),
    ("translate/ja-mn", "--explain --no-mark", {"explain": True, "mark": False}, "本を読んだ。"),
    ("translate/ja-zh", "--explain", {"explain": True}, "私は本を読んだ。"),
]


def test_every_command_has_a_call_above():
    routes = {"/".join(c.words) for name in installed() for c in plugin(name).commands}
    assert routes == {route for route, *_ in CALLS}


@pytest.mark.parametrize(("route", "flags", "fields", "text"), CALLS, ids=[c[0] for c in CALLS])
def test_commands(client, command, route, flags, fields, text):
    response = client.post(f"/api/{route}", json={"text": text, **fields})
    assert response.status_code == 200
    assert response.text == command(*route.split("/"), *shlex.split(flags), "--json", text).out


@pytest.mark.parametrize(
    ("name", "rule", "flags", "fields", "text"),
    [
        ("apply", "inflect", "--nbest 2", {"nbest": 2}, "mouse+PL\nbox+PLL\n"),
        ("apply", "inflect", "--inverse", {"inverse": True}, "boxes"),
        ("trace", "shout", "", {}, "box+PL\nbox"),
        ("trace", "lazy", "--inverse", {"inverse": True}, "mice"),
    ],
)
def test_rules(client_of, command, english_far, name, rule, flags, fields, text):
    call = {"target": str(english_far), "rule": rule, "text": text, **fields}
    response = client_of(english_far).post(f"/api/{name}", json=call)
    assert response.text == command(name, english_far, rule, *flags.split(), "--json", text).out


def test_one_line_is_json_and_several_are_json_lines(client):
    call = {"target": "mongolian", "rule": "generate"}
    one, two = (client.post("/api/apply", json={**call, "text": t}) for t in ("ном+ACC", "а\nб"))
    assert one.json()["outputs"][0]["text"] == "номыг"
    assert one.headers["content-type"] == "application/json"
    assert two.headers["content-type"] == "application/x-ndjson"


def test_the_strings_after_a_stage_name_their_symbols(client_of, english_far):
    call = {"target": str(english_far), "rule": "inflect", "text": "mouse+PL", "nbest": 5}
    client = client_of(english_far)
    found = client.post("/page/stage", json={**call, "stages": 2}).json()["outputs"]
    assert [output["text"] for output in found] == ["mice", "mouse<PL>"]
    assert client.post("/page/stage", json={**call, "stages": 6}).status_code == 400
