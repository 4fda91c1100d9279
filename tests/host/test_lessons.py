"""Holds each lesson to the outcome in its opening comment, and each page of docs/lessons/ to the real output."""
import csv
import re
import shutil
import subprocess
from collections import defaultdict
from xml.etree import ElementTree

import pytest
from harness import ROOT, latchkey

from latchkey_tool.chart import Point, chart_draw
from latchkey_tool.lessons import LESSONS, topics_read

PAGES = ROOT / "docs" / "lessons"
TOPICS = topics_read()
ALL = [lesson for topic in TOPICS for lesson in topic.lessons]
RUN_STATUSES = {"ok": 0, "exit": 1, "deadlock": 123, "assertion": 134, "crash": 139}
EXPECTATIONS = {" ".join(expected.words): expected for lesson in ALL for expected in lesson.expectations}


def excerpts_read():
    """Maps each command that a page shows to the pieces of output that stand under it."""
    excerpts = defaultdict(list)
    for page in sorted(PAGES.glob("*.md")):
        for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
            for example in re.split(r"^\$ latchkey ", block, flags=re.MULTILINE)[1:]:
                command, *lines = example.splitlines()
                excerpts[command].append(lines)
    return excerpts


EXCERPTS = excerpts_read()


def line_pattern(line):
    """Measured figures and their padding may differ, but not words or source lines. `...` skips the rest."""
    pieces = re.split(r"(\.[ch]:\d+|\d[\d,]*\d|\d| +|\.\.\.)", line)
    return "".join(r"\d[\d,]*" if piece[:1].isdigit() else " +" if piece.isspace() else ".*" if piece == "..."
                   else re.escape(piece) for piece in pieces)


def lines_missing(excerpt, output):
    """The excerpt's lines that the output lacks, in their order."""
    rest = iter(output.splitlines())
    return [line for line in excerpt if line != "..." and not any(re.fullmatch(line_pattern(line), real)
                                                                  for real in rest)]


def outcome_check(expected, result):
    output = result.stdout + result.stderr
    if expected.words[0] == "run":
        assert result.returncode == RUN_STATUSES[expected.outcome], output
        assert expected.text in output
        return
    assert result.returncode == (0 if expected.outcome == "ok" else 1), output
    assert re.search(rf"^{expected.outcome}:", output, re.MULTILINE), output
    # The table quotes the source, where any text could be found.
    assert expected.text in re.sub(r"(?sm)^the schedule\b.*?\n\n", "", output), output
    assert ("--exhaustive" in expected.words) == ("search is complete" in output), output


@pytest.mark.parametrize("command", sorted({*EXPECTATIONS, *EXCERPTS}))
def test_command(command):
    result = latchkey(*command.split())
    if command in EXPECTATIONS:
        outcome_check(EXPECTATIONS[command], result)
    else:
        assert result.returncode == 0, result.stderr
    for excerpt in EXCERPTS.get(command, []):
        assert lines_missing(excerpt, result.stdout + result.stderr) == [], result.stdout + result.stderr


def test_an_untrue_excerpt_is_noticed():
    output = "first: 12 ms\nsecond (a.c:3)\n"
    assert lines_missing(["first:   1,024 ms", "...", "second ..."], output) == []
    for excerpt in (["first: 12 s"], ["second (a.c:4)"], ["second (a.c:3)", "first: 12 ms"]):
        assert lines_missing(excerpt, output)


def test_every_lesson_is_catalogued_tested_and_on_its_page():
    assert sorted(lesson.path for lesson in ALL) == sorted(LESSONS.glob("*.c"))
    index = (PAGES / "README.md").read_text()
    for topic in TOPICS:
        assert f"({topic.name}.md)" in index
        page = (PAGES / f"{topic.name}.md").read_text()
        for lesson in topic.lessons:
            assert 0 < len(lesson.expectations) == lesson.source.count("Expect:"), lesson.name
            assert f"`{lesson.name}`" in page


def test_the_listing_and_a_lesson():
    listing = latchkey("lessons", status=0).stdout
    assert re.findall(r"^  (\S+)", listing, re.MULTILINE) == [lesson.name for lesson in ALL]
    assert re.search(r"phil-naive +deadlock +Each philosopher", listing)
    shown = latchkey("lessons", "fair-fifo", status=0).stdout
    assert (LESSONS / "fair-fifo.c").read_text() in shown and "struct fifo_waiter {" in shown
    assert "\n  latchkey run fair-fifo --cpus 1 " in shown
    assert "Did you mean fair-fifo" in latchkey("lessons", "fair-fif", status=125).stderr


@pytest.mark.skipif(not shutil.which("gcc"), reason="needs the host's own gcc")
def test_posix_lessons_compile_on_the_host():
    portable = [lesson.path for lesson in ALL if lesson.name not in ("irq-lock", "irq-ring3", "sem-value")]
    subprocess.run(["gcc", "-pthread", "-fsyntax-only", "-Werror=implicit-function-declaration", *portable], check=True)


def test_experiments_write_plots_and_tables(tmp_path):
    latchkey("experiments", tmp_path / "new folder", "--quick", "--repeats", 1, status=0)
    for name, lines, points in (("counter-threads", 2, 4), ("counter-threshold", 1, 11), ("inserts", 2, 5)):
        _, *rows = csv.reader((tmp_path / "new folder" / f"{name}.csv").read_text().splitlines())
        assert len({(row[0], row[1]) for row in rows}) == lines * points
        assert all(float(row[2]) > 0 for row in rows)
        drawn = ElementTree.parse(tmp_path / "new folder" / f"{name}.svg").findall("{*}polyline")
        assert [len(line.get("points").split()) for line in drawn] == [points] * lines


def test_a_chart_is_to_scale_and_keeps_text_as_text():
    points = [Point(value, value, value) for value in (0, 1, 4)]
    chart = ElementTree.fromstring(chart_draw("a < b", "", "x", ["1", "2", "3"], "y", {"<&>": points}))
    zero, one, four = (float(pair.split(",")[1]) for pair in chart.find("{*}polyline").get("points").split())
    assert zero - four == pytest.approx(4 * (zero - one), abs=0.5) and four < zero
    assert {"a < b", "<&>"} <= {text.text for text in chart.findall("{*}text")}
