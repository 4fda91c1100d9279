"""Prints a schedule as a textbook would: a column for each thread, and a row for each step."""

from __future__ import annotations

import itertools
import string
from collections import Counter
from typing import Iterable, Iterator, Sequence

from .terminal import BOLD, FAINT, RED, Style, clip, counted, pad, text_width, wrap
from .trace import BLOCKED, DONE, FOREVER, NONE, READY, RUNNING, UNKNOWN, Trace

MOST_ROWS = 48
MOST_REPEATS = 4  # of one operation on one line, among the rows that only fill the table up
MOST_CROWD_COLUMNS = 6
CELL_WIDTH = 6
OTHERS_WIDTH = 11
LEAST_DETAIL_WIDTH = 25  # for a source line, with its effects as a comment
SIDE_BY_SIDE_WIDTH = 50  # from here on they get a column
STATE_WORDS = {RUNNING: "ready", READY: "ready", BLOCKED: "asleep", DONE: "", UNKNOWN: "?"}
SHORT_VERBS = {"broadcast": "bcast", "barrier": "barr.", "destroy": "destr.", "trylock": "try", "trywait": "try",
               "tryrdlock": "try", "trywrlock": "try", "getvalue": "value"}


def rows_by_importance(trace: Trace, end: int) -> Iterator[int]:
    """Every row, with those that do most to explain the failure first. Rows may come twice."""
    events = trace.events
    failures = [row for row in trace.failures if row < end]
    yield from failures[-12:]
    yield from trace.landmarks[-6:]
    yield from [row for row in range(end) if not events[row].is_minor][:-13:-1]
    held = [hold.begin // 2 for thread in trace.threads for hold in thread.holds if hold.end == FOREVER]
    yield from sorted(held)[-8:]
    for tick in sorted((tick for thread in trace.threads for tick in thread.preemptions if tick < 2 * end))[:-7:-1]:
        yield from (tick // 2 - 1, tick // 2)
    failing = {events[row].thread for row in failures}
    lead_up = [row for row in range(end) if events[row].thread in failing and events[row].object != NONE
               and not events[row].is_minor][-4:]
    involved = {events[row].object for row in lead_up}
    yield from lead_up
    yield from [row for row in range(end) if events[row].object in involved][:-11:-1]
    yield from range(4)
    repeats: Counter[tuple[int, str]] = Counter()
    for row in reversed(range(end)):
        sort = (events[row].place, events[row].text.split(" ")[0])
        repeats[sort] += 1
        if repeats[sort] <= MOST_REPEATS:
            yield row


def rows_choose(trace: Trace, end: int) -> list[int]:
    """The rows before `end` that are worth printing: all but the minor ones, or in a long run those that matter."""
    cited = {*trace.failures, *trace.landmarks}
    rows = [row for row in range(end) if not trace.events[row].is_minor or row in cited]
    if len(rows) <= MOST_ROWS:
        return rows
    ranks = {row: rank for rank, row in enumerate(rows)}
    wanted = dict.fromkeys(ranks[row] for row in rows_by_importance(trace, end) if row in ranks)
    chosen = set(itertools.islice(wanted, MOST_ROWS))
    # Saying that one row is left out takes as much room as the row.
    return [rows[rank] for rank in sorted(chosen | {rank + 1 for rank in chosen if rank + 2 in chosen})]


def threads_choose(trace: Trace, rows: Sequence[int], room: int) -> tuple[list[int], bool]:
    """The threads that get a column of their own, and whether the rest need one to share."""
    alive = [number for number, thread in enumerate(trace.threads) if thread.state_at(2 * rows[-1] + 1)]
    if len(alive) * (CELL_WIDTH + 1) <= room:
        return alive, False
    failing = [trace.events[row].thread for row in reversed(trace.failures)]
    preempted = [number for number in alive if trace.threads[number].preemptions][:3]
    busiest = [number for number, _ in Counter(trace.events[row].thread for row in rows).most_common()]
    ranked = list(dict.fromkeys(failing + preempted + busiest))
    if len(ranked) * (CELL_WIDTH + 1) <= room and len(ranked) <= MOST_CROWD_COLUMNS:
        return sorted(ranked), False
    return sorted(ranked[:max(1, min(MOST_CROWD_COLUMNS, (room - OTHERS_WIDTH - 1) // (CELL_WIDTH + 1)))]), True


class Table:
    def __init__(self, trace: Trace, rows: Sequence[int], style: Style) -> None:
        self.trace, self.rows, self.style = trace, rows, style
        events = [trace.events[row] for row in rows]
        sources = sorted({trace.places[event.place].source for event in events if event.place != NONE})
        self.main_source = sources[0] if sources else NONE
        self.letters = dict(zip(sources, itertools.chain([""], itertools.cycle(string.ascii_lowercase))))
        self.step_width = max(4, len(str(max(event.step for event in events))) + 1)
        self.line_width = max(4, *(text_width(self.line_text(event.place)) for event in events))
        room = style.width - 1 - (self.step_width + 2) - (self.line_width + 2)
        self.threads, self.has_others = threads_choose(trace, rows, room - LEAST_DETAIL_WIDTH)
        others = OTHERS_WIDTH + 1 if self.has_others else 0
        self.widths = [max(CELL_WIDTH, text_width(trace.threads[thread].name)) + 1 for thread in self.threads]
        if room - others - sum(self.widths) - len(self.widths) < SIDE_BY_SIDE_WIDTH + 6:
            self.widths = [CELL_WIDTH] * len(self.threads)
        self.detail_width = max(12, room - others - sum(self.widths) - len(self.widths))
        effects = max(text_width("; ".join(event.effects)) for event in events)
        longest = max(text_width(trace.source_line(event.place)) for event in events)
        self.side_by_side = self.detail_width >= min(SIDE_BY_SIDE_WIDTH, max(6, longest) + 2 + max(6, effects))
        fair_share = self.detail_width - 2 - min(effects, self.detail_width * 45 // 100)
        self.source_width = max(6, min(longest, fair_share)) if self.side_by_side else self.detail_width

    def line_text(self, place: int) -> str:
        """The number alone in the file that the heading names, and with a footnote's letter in any other."""
        if place == NONE:
            return ""
        source, line = self.trace.places[place]
        return f"{line}{self.letters[source]}"

    def line(self, step: str, cells: Iterable[str], place: str, detail: str) -> str:
        widths = [*self.widths, *[OTHERS_WIDTH] * self.has_others]
        cells = itertools.chain(cells, itertools.repeat(""))
        columns = "".join(pad(cell, width + 1) for cell, width in zip(cells, widths))
        return f"{pad(step, self.step_width, right=True)}  {columns}{pad(place, self.line_width, right=True)}  {detail}"

    def heading(self) -> Iterator[str]:
        upper, lower = [], []
        for thread, width in zip(self.threads, self.widths):
            name = self.trace.threads[thread].name
            routine, mark, number = name.partition("#")
            fits = text_width(name) <= width or not mark
            upper.append("" if fits else clip(routine, width, "."))
            lower.append(clip(name if fits else mark + number, width, "."))
        if any(upper):
            yield self.style.paint(self.line("", upper, "", "").rstrip(), BOLD)
        source = clip(self.trace.sources[self.main_source].name if self.main_source != NONE else "", self.source_width)
        detail = pad(source, self.source_width + 2) + "effect" if self.side_by_side else source
        yield self.style.paint(self.line("step", lower + ["others"] * self.has_others, "line", detail).rstrip(), BOLD)

    def cells(self, row: int) -> Iterator[str]:
        event = self.trace.events[row]
        for thread, width in zip(self.threads, self.widths):
            state = self.trace.threads[thread].state_at(2 * row)
            if thread == event.thread:
                verb = event.text.split(" ")[0]
                verb = clip(verb if len(verb) <= width else SHORT_VERBS.get(verb, verb), width, ".")
                yield self.style.paint(verb.upper(), RED if row in self.trace.failures else BOLD)
            else:
                yield self.style.paint(STATE_WORDS[state.state], FAINT) if state else ""
        if event.thread not in self.threads:
            routine, mark, number = self.trace.threads[event.thread].name.partition("#")
            yield self.style.paint(clip(routine, OTHERS_WIDTH - len(mark + number), ".") + mark + number, BOLD)

    def row(self, row: int) -> Iterator[str]:
        event = self.trace.events[row]
        source = clip(self.trace.source_line(event.place), self.source_width)
        step = (self.style.paint("!", RED) if row in self.trace.failures else "") + str(event.step or "")
        if self.side_by_side:
            effects = wrap("; ".join(event.effects), max(1, self.detail_width - self.source_width - 2)) or [""]
            details = [pad("" if index else source, self.source_width + 2) + text for index, text in enumerate(effects)]
        else:
            details = [source, *(f"// {text}" for text in wrap("; ".join(event.effects), self.detail_width - 3))]
            together = "  ".join(details).strip()
            details = [together] if text_width(together) <= self.detail_width else list(filter(None, details))
        yield self.line(step, self.cells(row), self.line_text(event.place), details[0])
        yield from (self.line("", [], "", detail) for detail in details[1:])

    def gap(self, start: int, end: int) -> str:
        threads = list(dict.fromkeys(event.thread for event in self.trace.events[start:end]))
        names = [self.trace.threads[thread].name for thread in threads[:3]]
        who = " and ".join(names) if len(threads) <= 2 else counted(len(threads), "thread")
        steps = f"{counted(end - start, 'step')} of {who}"
        if any(start <= gap <= end for gap in self.trace.gaps):
            steps = "steps too many for the trace to keep; --events N keeps more"
        text = f"{'...':>{self.step_width}}  ({steps})"
        return self.style.paint(clip(text, self.style.width - 1), FAINT)

    def lines(self) -> Iterator[str]:
        yield from self.heading()
        for expected, row in zip([self.rows[0], *(row + 1 for row in self.rows)], self.rows):
            is_broken = any(expected <= gap <= row for gap in self.trace.gaps)
            if is_broken or not all(event.is_minor for event in self.trace.events[expected:row]):
                yield self.gap(expected, row)
            yield from (line.rstrip() for line in self.row(row))
        notes = [f"{letter} is {self.trace.sources[source].name}" for source, letter in self.letters.items() if letter]
        for line in wrap(f"(after a line's number, {', '.join(notes)})" if notes else "", self.style.width - 1):
            yield self.style.paint(line, FAINT)


def table_lines(trace: Trace, rows: Sequence[int], style: Style) -> list[str]:
    return list(Table(trace, rows, style).lines()) if rows else []
