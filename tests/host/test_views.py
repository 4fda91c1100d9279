"""The schedule table and the Perfetto file, on made-up traces of every size."""
import json
from collections import Counter

import pytest

from latchkey_tool.perfetto import perfetto_text
from latchkey_tool.table import rows_choose, table_lines
from latchkey_tool.terminal import COLOUR_CODE, Style, text_width
from stories import crowd


def table(trace, style):
    return table_lines(trace, rows_choose(trace, len(trace.events)), style)


@pytest.mark.parametrize("width", [80, 100, 120])
@pytest.mark.parametrize("threads, events", [(1, 3), (3, 30), (6, 45), (12, 500), (100, 5000)])
def test_table_fits_the_terminal_and_ends_at_the_failure(width, threads, events):
    trace = crowd(threads, events, name="a_worker_with_a_long_name", line="計数++; /* " + "wide " * 30 + "*/")
    lines = table(trace, Style(width))
    assert max(map(text_width, lines)) < width and len(lines) < 130
    assert [line.split()[0] for line in lines if line.lstrip().startswith("!")] == [f"!{events}"]
    assert [COLOUR_CODE.sub("", line).rstrip() for line in table(trace, Style(width, colour=True))] == lines


def test_each_column_tells_its_thread_s_state():
    trace = crowd(4, 40, seed=5)
    heading, *rows = table(trace, Style(120))
    assert len(rows) == 40
    for number, thread in enumerate(trace.threads):
        cells = [row[heading.index(thread.name):].split()[0] for row in rows]
        for row, (cell, event) in enumerate(zip(cells, trace.events)):
            asleep = thread.state_at(2 * row).state == "blocked"
            idle = "asleep" if asleep else "ready"
            assert cell == (event.text.split()[0].upper() if event.thread == number else idle)
    assert any("asleep" in row for row in rows) and any("count++;" in row and "count: 0 -> 1" in row for row in rows)


def test_a_shortened_table_accounts_for_every_step():
    trace = crowd(5, 900)
    starts = [line.split()[:2] for line in table(trace, Style(120))[1:]]
    assert sum(int(second[1:]) if first == "..." else 1 for first, second in starts) == 900


def test_source_cannot_drive_the_terminal():
    text = "\n".join(table(crowd(line="x++; /* \x1b]0;title\x07 */"), Style()))
    assert "\x1b" not in text and "\\x1b]0;title\\x07" in text


@pytest.mark.parametrize("timed", [False, True])
def test_perfetto_file_has_the_same_run(timed):
    trace = crowd(4, 200, timed=timed, lock='"lock"\\')
    data = json.loads(perfetto_text(trace))
    records = data["traceEvents"]
    phases = Counter(record["ph"] for record in records)
    assert (data["otherData"]["format"], data["otherData"]["version"]) == ("latchkey-trace", 1)
    assert [record["name"] for record in records if record.get("cat") == "event"] == [e.text for e in trace.events]
    assert phases["s"] == phases["f"] == len(trace.wakes) > 0
    assert phases["b"] == phases["e"] == sum(len(thread.holds) for thread in trace.threads)
    for track in {(record["pid"], record["tid"]) for record in records if record["ph"] == "X"}:
        spans = sorted((record["ts"], record["ts"] + record["dur"]) for record in records
                       if record["ph"] == "X" and (record["pid"], record["tid"]) == track)
        assert all(start <= end <= following + 1e-6 for (start, end), (following, _) in zip(spans, spans[1:]))
