"""The timeline page, in a real browser."""
import json

import pytest

from browser import CHROMIUM, Browser
from harness import PROGRAMS, latchkey
from latchkey_tool.timeline import page_text, timeline_page
from latchkey_tool.trace import Trace
from stories import crowd

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH, or in LATCHKEY_CHROMIUM")

HOSTILE = "</script><img src=x onerror='window.hurt=1'><!--{{script}}&amp;\u2028"
COLOUR_COUNT = """(() => {
  const { data } = element("lanes").getContext("2d", { willReadFrequently: true })
    .getImageData(0, 0, element("lanes").width, element("lanes").height);
  const counts = {};
  for (let at = 0; at < data.length; at += 4) {
    const colour = "#" + [...data.slice(at, at + 3)].map((part) => part.toString(16).padStart(2, "0")).join("");
    counts[colour] = (counts[colour] || 0) + 1;
  }
  return Object.fromEntries(["running", "blocked", "held", "failure"].map((name) => [name, counts[theme[name]] || 0]));
})()"""
DRAWING_CALLS = """(() => {
  const pen = element("lanes").getContext("2d");
  let calls = 0;
  for (const name of ["fillRect", "fillText", "fill", "stroke"]) pen[name] = () => { calls++; };
  drawNow();
  return calls;
})()"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def show(chromium, tmp_path):
    """show(page) opens it. Afterwards the page must have thrown nothing, and fetched nothing but itself."""
    def opened(page, **options):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.html"
        path.write_bytes(page.encode())
        chromium.open(path, **options)
        return chromium
    yield opened
    assert [error for error in chromium.errors if "readback" not in str(error)] == []
    assert len(chromium.requests) == 1


def test_keys_and_clicks_move_through_the_events(show):
    trace = crowd(3, 24)
    page = show(timeline_page(trace))
    assert page.text("#count") == "24 of 24"
    assert all(page.evaluate(COLOUR_COUNT).values())
    page.press("Home", "ArrowRight")
    assert (page.text("#count"), page.text("#source .current")) == ("2 of 24", "count++;")
    assert page.text("#objects").split() == "lock held by worker#1 count = 1".split()
    assert page.text("#output") == "count++; 1\n"
    page.press("ArrowDown", "ArrowRight")
    assert "held by worker#2\nqueue: worker#1" in page.text("#objects")
    assert "worker#1\t\u2505 waits for lock" in page.text("#threads")
    page.press("ArrowLeft", shift=True)
    assert (page.text("#count"), page.text("#who")) == ("15 of 24", "worker#1")
    page.press("0")
    page.click(*page.evaluate("(({x, y}) => [x + toPixel(4.5), y + 40])(scroller.getBoundingClientRect())"))
    assert page.text("#count") == "5 of 24"
    page.press("f")
    assert page.text("#count") == "24 of 24" and page.evaluate("element('notice').hidden")


def test_the_program_s_words_stay_text(show):
    trace = crowd(name=HOSTILE, lock=HOSTILE, line=HOSTILE)
    trace.program = trace.command = HOSTILE
    trace.verdict = "deadlock"
    page = show(timeline_page(trace))
    assert page.evaluate("[window.hurt, document.images.length, document.scripts.length]") == [None, 0, 2]
    for name in ("program", "headline", "who", "source", "objects", "threads", "report", "command", "output"):
        assert HOSTILE in page.evaluate(f"element('{name}').textContent")


def test_the_work_of_a_frame_does_not_grow_with_the_run(show):
    trace = crowd(4, 100_000, timed=True)
    trace.dropped, trace.gaps = 1234, [50_000]
    page = show(timeline_page(trace), fragment="#50000")
    assert page.text("#count") == "50,000 of 100,000" and "1,234 events were dropped" in page.text("#notice")
    for keys in ("0", "++++", "t", "++++++"):
        page.press(*keys)
        assert 50 < page.evaluate(DRAWING_CALLS) < 4 * 4 * 1280


def test_a_run_without_events_says_so(show):
    assert "no events" in show(timeline_page(Trace())).text("#notice")


def test_version_1_data_still_opens(show):
    page = show(page_text(json.loads((PROGRAMS / "views" / "timeline-v1.json").read_text())))
    assert page.text("#verdict") == "deadlock" and "held by teller#1" in page.text("#objects")


def test_a_deadlock_is_drawn_as_its_cycle(show, tmp_path):
    latchkey("explore", PROGRAMS / "views" / "bank.c", "--html", tmp_path / "bank.html", status=1)
    page = show((tmp_path / "bank.html").read_text())
    nodes = page.evaluate("[...document.querySelectorAll('#graph .thread, #graph .object')].map((n) => n.textContent)")
    assert sorted(nodes) == ["main", "teller#1", "teller#2"]
    cycle = page.evaluate("[...document.querySelectorAll('#graph .cycle')].map((edge) => edge.textContent)")
    assert sorted(cycle) == ["accounts[0].lock", "accounts[1].lock"]
    assert "pthread_mutex_lock(&to->lock);" in page.text("#source .current")
