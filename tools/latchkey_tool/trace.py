"""One run, told in the program's own names: what the table, the timeline page and the Perfetto file all draw.

Moments are counted in ticks. Tick 2n is just before event n and tick 2n + 1 just after it, so a thread that blocks in
event n is seen to run that event first. Threads, objects and places are referred to by their index; NONE is none.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from .terminal import printable

NONE = -1
RUNNING, READY, BLOCKED, DONE = "running", "ready", "blocked", "done"
UNKNOWN = "unknown"  # after events were dropped, until the thread's next one
FOREVER = 2**30  # a tick after all others, small enough for the page to shift


class Place(NamedTuple):
    source: int
    line: int


class Source(NamedTuple):
    name: str
    lines: list[str]


class State(NamedTuple):
    tick: int
    state: str
    cpu: int
    object: int  # what a blocked thread waits for


class Snapshot(NamedTuple):
    event: int
    value: str
    holders: tuple[int, ...]


class Wake(NamedTuple):
    event: int
    waker: int
    woken: int


class Output(NamedTuple):
    event: int
    text: str


@dataclass
class Hold:
    begin: int
    end: int
    object: int
    shared: bool


@dataclass
class Event:
    time: int  # nanoseconds since the first event
    thread: int
    cpu: int
    text: str  # the operation and its object: "lock forks[2]"
    place: int = NONE
    object: int = NONE
    step: int = 0  # its number in the schedule, if it is a step of one
    is_minor: bool = False  # it tells a reader nothing, like an access to a temporary of the compiler's
    effects: list[str] = field(default_factory=list)  # what changed: "count = 2", "wakes main"


@dataclass
class Thread:
    name: str
    states: list[State] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    preemptions: list[int] = field(default_factory=list)

    def state_at(self, tick: int) -> State | None:
        after = bisect_right(self.states, (tick + 1,))
        return self.states[after - 1] if after else None


@dataclass
class Object:
    name: str
    kind: str  # "variable", "lock", "semaphore", "condition", "barrier", or "thread" for what a join waits for
    history: list[Snapshot] = field(default_factory=list)


@dataclass
class Trace:
    """Built by adding an event and then saying what it changed."""

    program: str = ""
    verdict: str = "ok"
    headline: str = ""
    report: str = ""
    command: str = ""
    cpus: int = 1
    timed: bool = False  # whether the times are real ones, as opposed to the virtual clock of a schedule
    dropped: int = 0
    events: list[Event] = field(default_factory=list)
    threads: list[Thread] = field(default_factory=list)
    objects: list[Object] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    wakes: list[Wake] = field(default_factory=list)
    output: list[Output] = field(default_factory=list)
    failures: list[int] = field(default_factory=list)  # these three are lists of events
    landmarks: list[int] = field(default_factory=list)  # that an explanation refers to
    gaps: list[int] = field(default_factory=list)  # before which some were dropped
    _open_holds: dict[tuple[int, int], list[Hold]] = field(default_factory=dict)

    @property
    def now(self) -> int:
        """The tick just after the latest event."""
        return max(0, 2 * len(self.events) - 1)

    def set_state(self, thread: int, state: str, tick: int, cpu: int = 0, waits_for: int = NONE) -> None:
        states = self.threads[thread].states
        while states and states[-1].tick >= tick:
            states.pop()
        if not states or states[-1][1:] != (state, cpu, waits_for):
            states.append(State(tick, state, cpu, waits_for))

    def latest_state(self, thread: int) -> str:
        states = self.threads[thread].states
        return states[-1].state if states else ""

    def snapshot(self, number: int) -> Snapshot:
        history = self.objects[number].history
        return history[-1] if history else Snapshot(NONE, "", ())

    def set_object(self, number: int, value: str | None = None, holders: tuple[int, ...] | None = None) -> None:
        old = self.snapshot(number)
        value = old.value if value is None else value
        new = Snapshot(self.now // 2, value, old.holders if holders is None else holders)
        if old.event == NONE or old[1:] != new[1:]:
            self.objects[number].history.append(new)

    def take(self, thread: int, number: int, shared: bool = False) -> None:
        hold = Hold(self.now, FOREVER, number, shared)
        self.threads[thread].holds.append(hold)
        self._open_holds.setdefault((thread, number), []).append(hold)
        holders = self.snapshot(number).holders
        self.set_object(number, holders=holders if thread in holders else (*holders, thread))

    def release(self, thread: int, number: int) -> None:
        """Ends the thread's hold, or else somebody's: a default mutex may be unlocked by any thread."""
        holders = self.snapshot(number).holders
        if not holders:
            return
        holder = thread if thread in holders else holders[0]
        holds = self._open_holds[holder, number]
        holds.pop().end = self.now
        if not holds:
            self.set_object(number, holders=tuple(other for other in holders if other != holder))

    def gap_add(self, dropped: int) -> None:
        """Forgets who runs and who holds what. A sleeper is taken to sleep on, so that a deadlock is still drawn."""
        self.dropped += dropped
        self.gaps.append(len(self.events))
        for thread in range(len(self.threads)):
            if self.latest_state(thread) in (RUNNING, READY):
                self.set_state(thread, UNKNOWN, 2 * len(self.events))
        for (thread, number), holds in self._open_holds.items():
            while holds:
                self.release(thread, number)

    def report_set(self, lines: list[str]) -> None:
        self.headline = lines[0].removeprefix(f"{self.verdict}: ")
        self.report = "\n".join(lines)

    def place_text(self, place: int) -> str:
        if place == NONE:
            return ""
        return f"{self.sources[self.places[place].source].name}:{self.places[place].line}"

    def source_line(self, place: int) -> str:
        if place == NONE:
            return ""
        source, line = self.places[place]
        lines = self.sources[source].lines
        return printable(" ".join(lines[line - 1].split())) if 0 < line <= len(lines) else ""

    def wait_text(self, state: State) -> str:
        if state.object == NONE:
            return "sleeps"
        target = self.objects[state.object]
        return f"waits for {target.name}{' to end' * (target.kind == 'thread')}"
