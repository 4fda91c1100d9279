"""Boots a solution under the grader, and gathers what it says of each property."""
from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .. import link
from ..errors import ToolError
from ..machine import Machine
from ..session import Session
from ..sources import source_read
from ..symbols import Symbols
from ..workspace import Workspace
from .build import PRODUCTS, BuildFailure, kernel_link, solution_compile
from .catalogue import Lab

GRADER_FRAME = "G"  # see tools/labs/grader/record.c
SILENCE_SECONDS = 30.0  # the grader speaks several times a second, unless the solution has wrecked the kernel
MEMORY = 32


class Event(NamedTuple):
    """One row of an interleaving: a line of the student's, or else something that the thread does."""
    thread: str
    cpu: int
    text: str
    line: int | None = None
    has_interrupts: bool | None = None
    is_resumed: bool = False  # the thread had begun this line before others ran


@dataclass
class Failure:
    broken: str  # the property, which need not be the one whose scenario ran
    message: str
    scenario: str = ""
    interleaving: list[Event] = field(default_factory=list)


@dataclass
class Verdict:
    failure: Failure | None
    schedules: int = 0


@dataclass
class Grade:
    lab: Lab
    source: Path
    verdicts: dict[str, Verdict]
    error: str | None = None  # why nothing could be run
    compiler_output: str = ""

    @property
    def has_passed(self) -> bool:
        return all(verdict.failure is None for verdict in self.verdicts.values())


class GraderSession(Session):
    """One boot, which grades properties in turn until they run out or the solution brings the machine down."""

    def __init__(self, machine: Machine, source: Path, properties: list[str]) -> None:
        machine.words.append("selftest=" + "".join(f"{name}+" for name in properties))
        super().__init__(machine)
        self.input = b""
        self.catches_interrupts = False
        self.handlers.update({GRADER_FRAME: self._record_receive, link.STDOUT: lambda _: None,
                              link.REPORT: lambda _: None})
        self.verdicts: dict[str, Verdict] = {}
        self.current: str | None = None
        self.failure: Failure | None = None
        self._path = os.path.abspath(source)
        self._lines = source_read(source).split("\n")
        self._symbols = Symbols(machine.kernel)

    def _deadline_check(self) -> None:
        if self.current is not None:
            self._timed_out = True  # there is no monitor to ask, so give up as soon as the time has passed
        super()._deadline_check()

    def _record_receive(self, payload: bytes) -> None:
        kind, _, rest = payload.decode(errors="replace").partition("\t")
        try:
            self._record_apply(kind, rest)
        except ValueError:
            raise ToolError("the grader's records are garbled") from None
        self._deadline_set(SILENCE_SECONDS)

    def _record_apply(self, kind: str, rest: str) -> None:
        if kind == "begin":
            self.current, self.failure = rest, None
        elif self.current is None:
            return
        elif kind == "end":
            holds, schedules = map(int, rest.split("\t"))
            if not holds and not self.failure:
                raise ValueError
            self.verdicts[self.current] = Verdict(self.failure, schedules)
            self.current = None
        elif kind == "scene":
            cpus, setting, story = rest.split("\t")
            scenario = f"{story}; {'1 CPU' if cpus == '1' else f'{cpus} CPUs'}{', ' * bool(setting)}{setting}"
            self.failure = Failure(self.current, "it fails, but not when the same schedule is run again", scenario)
        elif kind == "slow":
            self.failure = Failure(self.current, "it runs too many instructions to be graded; shorten its loops")
        elif kind == "fatal":
            self.failure = Failure(self.current, f"it crashes: {rest}")
        elif self.failure:
            self._trace_extend(self.failure, kind, rest)

    def _trace_extend(self, failure: Failure, kind: str, rest: str) -> None:
        if kind == "fail":
            failure.broken, message = rest.split("\t", 1)
            failure.message = printable(message)
        elif kind == "note":
            thread, cpu, text = rest.split("\t", 2)
            failure.interleaving.append(Event(thread, int(cpu), printable(text)))
        elif kind == "step":
            thread, cpu, has_interrupts, address = rest.split("\t")
            place = self._symbols.location(int(address, 16))
            if place is None or os.path.abspath(place.path) != self._path or place.line > len(self._lines):
                return  # an inline function of the kernel's, whose call has been shown
            text = printable(self._lines[place.line - 1])
            if text not in ("{", "}"):
                line_append(failure.interleaving, Event(thread, int(cpu), text, place.line, has_interrupts == "1"))


def line_append(events: list[Event], event: Event) -> None:
    """Shows a line once, however many instructions it has, unless other threads ran in the middle of it."""
    others_ran = False
    for earlier in reversed(events):
        if earlier.thread != event.thread:
            others_ran = True
        elif earlier.line == event.line:
            if others_ran:
                events.append(event._replace(is_resumed=True))
            return
        elif earlier.line is not None or earlier.text.startswith("calls "):
            break
    events.append(event)


def printable(text: str) -> str:
    """A student's text on one line, with nothing in it that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text).strip()


def verdicts_gather(workspace: Workspace, kernel: Path, source: Path, properties: list[str]) -> dict[str, Verdict]:
    verdicts: dict[str, Verdict] = {}
    while left := [name for name in properties if name not in verdicts]:
        machine = Machine(workspace, cpus=1, memory=MEMORY)
        machine.kernel = kernel
        session = GraderSession(machine, source, left)
        try:
            session.run()
        except ToolError:
            if session.current is None and not session.verdicts:
                raise
        verdicts.update((name, verdict) for name, verdict in session.verdicts.items() if name in left)
        unfinished = next((name for name in left if name not in verdicts), None)
        if unfinished is not None:
            wreck = Failure(unfinished, "it wrecks the kernel, which hangs or resets; look for a stray pointer")
            verdicts[unfinished] = Verdict(session.failure if session.current and session.failure else wreck)
    return {name: verdicts[name] for name in properties}


def grade_without_running(lab: Lab, source: Path, properties: list[str], error: str, details: str = "") -> Grade:
    return Grade(lab, source, {name: Verdict(Failure(name, error)) for name in properties}, error, details)


def solution_grade(workspace: Workspace, lab: Lab, source: Path, properties: list[str]) -> Grade:
    try:
        solution, warnings = solution_compile(workspace, lab, source)
        kernel = kernel_link(workspace, [PRODUCTS / "grader.o", solution], "stripped.a")
    except BuildFailure as failure:
        return grade_without_running(lab, source, properties, str(failure), failure.details)
    verdicts = verdicts_gather(workspace, kernel, source, properties)
    # A property is broken wherever that was seen, even if its own scenarios did not show it.
    for found in [verdict.failure for verdict in verdicts.values() if verdict.failure]:
        if found.broken in verdicts and verdicts[found.broken].failure is None:
            verdicts[found.broken].failure = found
    return Grade(lab, source, verdicts, compiler_output=warnings)
