"""The page, in headless Chromium."""

import json
import shutil
import socket
from threading import Thread
from urllib.parse import urlencode

import pynini
import pytest

playwright = pytest.importorskip("playwright.sync_api")
uvicorn = pytest.importorskip("uvicorn")
expect = playwright.expect

CHROMIUM = shutil.which("chromium")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
MARKUP = "<img src=x onerror=alert(1)><b>ном</b>本"
# A grammar may have to be compiled first.
PATIENCE_MS = 300_000

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "x.fst"
    pynini.cross("a", "one").write(path)
    return path


@pytest.fixture(scope="module")
def url(followed, eventually):
    from fst.serve.app import make_app
    from fst.serve.shelf import Shelf

    server = uvicorn.Server(uvicorn.Config(make_app(Shelf(str(followed))), log_level="warning"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = Thread(target=server.run, args=[[listener]], daemon=True)
        thread.start()
        eventually(lambda: server.started)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        server.should_exit = True
        thread.join()


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser.new_page()
        browser.close()


@pytest.fixture
def page(tab, url):
    """Every test also shows that the page raised nothing and asked only its own server."""
    faults, asked = [], []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: message.type == "error" and faults.append(message.text),
        "request": lambda request: asked.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 1200, "height": 800})
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not faults
    assert asked
    assert [address for address in asked if not address.startswith(url)] == []


def settle(page):
    page.wait_for_selector("#result[aria-busy=false]", state="attached", timeout=PATIENCE_MS)


@pytest.fixture
def show(page, url):
    def open_view(view, **fields):
        page.goto(f"{url}#{view}?{urlencode(fields)}")
        settle(page)
        return page.locator("#result")

    return open_view


def test_every_view_shows_its_sample_on_a_phone_and_keeps_markup_as_text(page, show):
    page.set_viewport_size({"width": 360, "height": 740})
    result = show("trace", target="japanese", rule="analyze")
    links = page.locator("nav a").all()
    assert len(links) == 8
    for link in links:
        link.click()
        expect(link).to_have_attribute("aria-current", "page")
        settle(page)
        assert (result.locator("article").count(), result.locator(".notice").count()) == (1, 0)
        assert page.evaluate("document.documentElement.scrollWidth") == 360, link.inner_text()
        page.fill("#text", MARKUP)
        settle(page)
        assert json.loads(page.text_content("#json"))["text"] == MARKUP
        assert "ном" in result.text_content()
        assert page.locator("main img, main b").count() == 0


def test_a_unit_lights_up_on_both_sides_and_an_unknown_one_is_marked(page, show):
    result = show("translate/ja-zh", text="𠮷田はヌポポピャを読んだ。")
    answer = json.loads(page.text_content("#json"))
    assert result.locator(".target").text_content() == answer["outputs"][0]["text"]
    unknown = [unit["text"] for unit in answer["units"] if not unit["known"]]
    assert unknown
    assert result.locator(".source .unknown").all_text_contents() == unknown
    sources = result.locator(".source .unit").all()
    for unit, source in zip(answer["units"], sources, strict=True):
        source.focus()
        assert result.locator(".source .lit").all_text_contents() == [unit["text"]]
        assert "".join(result.locator(".target .lit").all_text_contents()) == unit["output"]
    sources[-1].blur()
    result.locator(".target .unit").first.hover()
    assert result.locator(".source .lit").count() == 1


def test_ribbons_meet_their_units_after_the_window_was_narrow(page, show):
    page.set_viewport_size({"width": 240, "height": 800})
    result = show("mn/convert", to="latin", text="Багш номын санд монгол бичиг уншив")
    expect(result.locator(".wrapped")).to_have_count(1)
    page.set_viewport_size({"width": 1200, "height": 800})
    expect(result.locator(".wrapped")).to_have_count(0)
    ribbon, above, below = (
        result.locator(part).first.bounding_box()
        for part in (".alignment path", ".source .unit", ".target .unit")
    )
    assert ribbon["x"] == pytest.approx(min(above["x"], below["x"]), abs=1)


@pytest.mark.parametrize(("word", "tag"), [("ахын", "PL+GEN"), ("явсан", "CVB.PFV")])
def test_a_paradigm_fits_its_word_and_sets_traditional_script_vertically(show, word, tag):
    result = show("mn/analyze", text=word)
    assert result.locator("mark").first.text_content() == word
    traditional = result.locator(f".columns > div:has(:text-is('{tag}')) [lang=mn-Mong]")
    expect(traditional).to_have_css("writing-mode", "vertical-lr")


def test_an_arc_joins_the_halves_of_a_separable_word(show):
    result = show("zh/analyze", text="那是翻译文献，别生我的气。")
    assert result.locator(".group .written").all_text_contents() == ["翻译", "文献"]
    assert result.locator(".joined").all_text_contents() == ["生", "气"]
    expect(result.locator(".arc path")).not_to_have_attribute("d", "")
    arc, head, tail = (e.bounding_box() for e in result.locator(".arc path, .joined").all())
    assert head["x"] < arc["x"] < head["x"] + head["width"]
    assert tail["x"] < arc["x"] + arc["width"] < tail["x"] + tail["width"]


def test_each_candidate_is_a_path_through_the_lattice(page, show):
    result = show("zh/input", text="tamenzaishishi")
    outputs = json.loads(page.text_content("#json"))["outputs"]
    assert len(outputs) > 3
    for output, row in zip(outputs, result.locator(".candidates li").all(), strict=True):
        row.focus()
        labels = result.locator(".edge.lit text").evaluate_all(
            "labels => labels.map(label => [Number(label.getAttribute('x')), label.textContent])"
        )
        assert "".join(text for _, text in sorted(labels)) == output["text"]


def test_the_trace_names_every_stage_and_its_symbols(page, show):
    result = show("trace", target="mongolian", rule="generate", text="ажил+INS")
    stages = json.loads(page.text_content("#json"))["stages"]
    assert result.locator("button.stage").all_text_contents() == [s["stage"] for s in stages]
    result.locator("button.stage").first.click()
    expect(result.locator(".candidates .symbol", has_text="INS").first).to_be_visible()


def test_the_page_follows_the_target(show, page, followed):
    best = show("", text="a").locator(".candidates .written")
    expect(best).to_have_text("one")
    followed.write_bytes(b"damaged")
    expect(page.locator("#faults")).to_contain_text("cannot read", timeout=30_000)
    expect(best).to_have_text("one")
    pynini.cross("a", "two").write(followed)
    expect(best).to_have_text("two", timeout=30_000)
    expect(page.locator("#faults")).to_be_empty()


def test_a_late_answer_is_dropped_and_composition_is_waited_for(page, show, eventually):
    words = show("ja/analyze", text="山").locator(".interlinear li > .written")
    held = []
    page.route("**/api/ja/analyze", lambda route: held.append(route))

    def wait_for_request(count):
        eventually(lambda: page.evaluate("true") and len(held) >= count)
        return held[count - 1].request.post_data_json["text"]

    page.fill("#text", "川")
    assert wait_for_request(1) == "川"
    page.fill("#text", "海")
    keyboard = page.context.new_cdp_session(page)
    keyboard.send("Input.imeSetComposition", {"text": "と", "selectionStart": 1, "selectionEnd": 1})
    held[0].continue_()
    assert wait_for_request(2) == "海"
    assert words.all_text_contents() == ["山"]
    held[1].continue_()
    expect(words).to_have_text(["海"])
    keyboard.send("Input.insertText", {"text": "と空"})
    assert wait_for_request(3) == "海と空"
    page.unroute_all(behavior="ignoreErrors")
