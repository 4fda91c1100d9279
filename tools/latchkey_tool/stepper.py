"""A schedule that the user builds one choice at a time.

Nothing is kept running between choices. Each replays the schedule so far in a fresh machine, so undo is only a shorter
list, and what the user sees is exactly what the token will show.
"""

from __future__ import annotations

import re
from typing import Iterator

from .errors import STATUS_INTERRUPTED, ToolError
from .explain import race_variable, races_distinct
from .operations import verb
from .protocol import FLAG_SPURIOUS, RESULT_INTERRUPTED, Kind, Mode, Pending, Record, Request, Turn, Verdict
from .recording import Recording, schedule_run
from .subject import Subject
from .table import table_lines
from .terminal import BOLD, FAINT, RED, Style, clip, pad, text_width, wrap
from .trace import NONE
from .translate import Translator

MOST_STEPS = 10_000  # in one choice
MOST_OBJECTS = 12
RECENT_ROWS = 6
CHOICE = re.compile(r"(.+?)(?:(!)|([*+])([0-9]{0,9}))?")
OUTLOOKS: dict[int, str] = {Pending.WOULD_BLOCK: " (will block)", Pending.SPINNING: " (spinning)"}


class ChoiceError(Exception):
    """A choice that cannot be taken. The schedule stays as it was."""


class Position:
    """Where a list of turns leads."""

    def __init__(self, subject: Subject, options: int, turns: tuple[Turn, ...]) -> None:
        self.turns = turns
        self.recording: Recording = schedule_run(subject, Request(Mode.PAUSE, options, turns=turns))
        if self.recording.result.flags & RESULT_INTERRUPTED:
            raise ToolError("interrupted", STATUS_INTERRUPTED)
        self.story = Translator(self.recording, subject.program, scheduled=True)
        self.steps = self.recording.result.steps
        self.is_over = self.recording.verdict != Verdict.PAUSED

    def pending(self, word: str) -> Record:
        """The next step of the thread with this number or name."""
        live = self.story.pending
        names = {record.thread: self.story.thread_name(record.thread) for record in live}
        found = [record for record in live if word.lstrip("#") == str(record.thread) or word == names[record.thread]]
        found = found or [record for record in live if word == names[record.thread].partition("#")[0]]
        if len(found) == 1:
            return found[0]
        choices = clip(", ".join(f"{number} ({name})" for number, name in names.items()), 200)
        raise ChoiceError(f"{ascii(word)} is {'more than one thread' if found else 'not a thread that exists now'}. "
                          f"The threads are {choices}.")

    def _next_text(self, record: Record) -> str:
        story = self.story
        states = story.trace.threads[record.thread].states
        if record.before >= Pending.TIMER:
            extra = " (pick it to let time pass)" if record.before == Pending.TIMER else ""
            return f"asleep, {story.trace.wait_text(states[-1])}".removesuffix(", sleeps") + extra
        operation = record._replace(kind=record.value)
        call = story.calls.get(record.thread)
        if operation.kind == Kind.RESUME and call:
            return f"resume {story.trace.events[call.row].text}" + OUTLOOKS.get(record.before, "")
        number = story.object_of(operation)
        target = f" {story.trace.objects[number].name}" if number != NONE else ""
        return verb(operation) + target + OUTLOOKS.get(record.before, "")

    def thread_lines(self, style: Style) -> Iterator[str]:
        story = self.story
        rows = []
        for record in story.pending:
            place = story.place_of(record._replace(kind=record.value))
            can_move = record.before != Pending.ASLEEP
            key = f"{record.thread}" if can_move else f"{record.thread}!" if record.flags & FLAG_SPURIOUS else ""
            rows.append((key, story.thread_name(record.thread), self._next_text(record), story.trace.place_text(place),
                         story.trace.source_line(place)))
        widths = [max(map(text_width, column)) for column in zip(*rows)]
        for key, name, action, place_text, source in rows:
            line = f"{key:>{widths[0] + 2}}  {pad(name, widths[1])}  {pad(action, widths[2])}  "
            if text_width(line) + widths[3] + 22 > style.width:
                yield style.paint(line.rstrip(), BOLD if key else FAINT)
                line = " " * (widths[0] + 8)
            line = clip(f"{line}{pad(place_text, widths[3])}  {source}".rstrip(), style.width - 1)
            yield style.paint(line, BOLD if key else FAINT)

    def object_lines(self, style: Style) -> Iterator[str]:
        trace = self.story.trace
        queues: dict[int, list[str]] = {}
        for thread in sorted((thread for thread in trace.threads if thread.states), key=lambda other: other.states[-1]):
            queues.setdefault(thread.states[-1].object, []).append(thread.name)
        last_used = {event.object: row for row, event in enumerate(trace.events)}
        known = [number for number, item in enumerate(trace.objects) if item.kind != "thread" and item.history
                 and (item.kind != "variable" or item.history[-1].value)]
        ranked = sorted(known, key=lambda number: (number not in queues and not trace.snapshot(number).holders,
                                                   -last_used.get(number, 0)))
        values = []
        for number in sorted(ranked[:MOST_OBJECTS]):
            item, snapshot = trace.objects[number], trace.snapshot(number)
            if item.kind == "variable":
                values.append(f"{item.name}\xa0=\xa0{snapshot.value}")
                continue
            holders = ", ".join(trace.threads[holder].name for holder in snapshot.holders)
            state = f"held by {holders}" if holders else "free" if item.kind == "lock" else snapshot.value
            queue = f"queue: {', '.join(queues[number])}" if number in queues else ""
            yield clip(f"  {item.name}: {'; '.join(filter(None, (state, queue))) or 'nobody waits'}", style.width - 1)
        yield from ("  " + line.replace("\xa0", " ") for line in wrap(", ".join(values), style.width - 3))

    def lines(self, style: Style, recent: int = RECENT_ROWS) -> Iterator[str]:
        yield ""
        yield from table_lines(self.story.trace, range(len(self.story.trace.events))[-recent:], style)
        objects = list(self.object_lines(style))
        yield from ["state:", *objects] if objects else []
        for race in races_distinct(self.story, self.recording.races)[:1]:
            yield style.paint(f"a data race on {race_variable(self.story, race)} has happened "
                              f"(steps {race.earlier.step} and {race.later.step})", RED)
        yield "who moves next?"
        yield from self.thread_lines(style)


class Stepper:
    def __init__(self, subject: Subject, options: int) -> None:
        self._subject, self.options = subject, options
        self._positions = [Position(subject, options, ())]

    @property
    def position(self) -> Position:
        return self._positions[-1]

    def undo(self) -> None:
        if len(self._positions) == 1:
            raise ChoiceError("there is nothing to undo")
        self._positions.pop()

    def _after(self, choice: int, steps: int) -> Position:
        turns = self.position.turns
        if turns and turns[-1].choice == choice and choice % 2 == 0:
            turns, steps = turns[:-1], steps + turns[-1].steps
        return Position(self._subject, self.options, (*turns, Turn(choice, steps)))

    def _steps_on_line(self, ahead: Position, lines: int) -> int:
        """How many of the steps that led to `ahead` it takes to get through this many source lines."""
        trace = ahead.story.trace
        taken = [event for event in trace.events if event.step > self.position.steps]
        changes = [count for count, (event, following) in enumerate(zip(taken, taken[1:]), 1)
                   if event.text != "start" and trace.place_text(event.place) != trace.place_text(following.place)]
        return changes[lines - 1] if len(changes) >= lines else len(taken)

    def choose(self, word: str) -> None:
        """Takes T (one step), T*N (N steps), T* (until it blocks), T+N (N lines) or T! (a spurious wakeup)."""
        parts = CHOICE.fullmatch(word)
        assert parts
        pending = self.position.pending(parts[1])
        name = self.position.story.thread_name(pending.thread)
        if parts[2] and not pending.flags & FLAG_SPURIOUS:
            raise ChoiceError(f"{name} cannot wake spuriously: that needs --spurious, and a thread in a condition wait")
        if pending.before == Pending.ASLEEP and not parts[2]:
            raise ChoiceError(f"{name} is asleep until another thread wakes it")
        count = int(parts[4] or 1)
        if not 1 <= count <= MOST_STEPS:
            raise ChoiceError(f"a count goes from 1 to {MOST_STEPS}")
        is_exact = parts[3] is None or (parts[3] == "*" and parts[4])
        choice = 2 * pending.thread + bool(parts[2])
        ahead = self._after(choice, count if is_exact else MOST_STEPS // 10 if parts[3] == "+" else MOST_STEPS)
        possible = ahead.steps - self.position.steps
        if ahead.recording.verdict == Verdict.DIVERGED and (is_exact or not possible):
            raise ChoiceError(f"{name} can take only {possible} of those steps before it blocks or ends")
        wanted = self._steps_on_line(ahead, count) if parts[3] == "+" else possible
        if ahead.recording.verdict == Verdict.DIVERGED or wanted < possible:
            ahead = self._after(choice, max(1, wanted))
        self._positions.append(ahead)
