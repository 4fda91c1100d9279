"""Turns the kernel's event records into a trace: rows with words, and the state of each thread and object.

Under a schedule a row is a step, and what the step brought about is folded into it. In a plain run the scheduler's own
events are rows too, because each has its own time.
"""

from __future__ import annotations

import bisect
import codecs
from dataclasses import dataclass, field
from typing import Callable

from .errors import ToolError
from .naming import OWN_BLOCK, UNNAMED_LOCAL, Names
from .operations import ACCESSES, FAILED_ASSERTION, OBJECT_KINDS, TAKES, error_name, verb
from .program import Program
from .protocol import FLAG_HANDLE, FLAG_SPURIOUS, FLAG_STEP, NOBODY, Kind, Record, Verdict
from .recording import Recording
from .streams import STDERR, STDOUT
from .terminal import clip, duration_text, printable
from .trace import BLOCKED, DONE, NONE, READY, RUNNING, Event, Object, Output, Thread, Trace, Wake

FAILURE_TEXTS = {Verdict.ASSERTION: "abort", Verdict.CRASH: "crash"}
OUTPUT_SHOWN = 30
SHORT_RUN = 40  # rows, all of which are worth reading
LAST_ROWS_KEPT = 4
MOST_WOKEN_NAMED = 2


@dataclass
class Call:
    """The call that a thread is in, or was last in."""

    record: Record
    row: int
    object: int = NONE
    mutex: int = NONE  # of a condition wait
    slept: bool = False
    released: bool = False
    woke: list[int] = field(default_factory=list)


class Translator:
    def __init__(self, recording: Recording, program: Program, scheduled: bool) -> None:
        self.trace = Trace(timed=not scheduled)
        self.names = Names(self.trace, recording, recording.marks.symbols(program.name))
        self.names.source(program.sources[0])  # the views take the first source for the main one
        self.scheduled = scheduled
        self.calls: dict[int, Call] = {}  # by thread
        self.signals: list[Call] = []  # every signal and broadcast that was completed
        self.pending: list[Record] = []
        self.step_rows: dict[int, int] = {}
        self.addresses: dict[int, int] = {}  # by object
        self._processes: dict[int, int] = {}
        self._objects: dict[tuple[int, int, str], int] = {}
        self._sleepers: dict[int, set[int]] = {}  # by object
        self._records, self._output = recording.records, recording.output
        self._output_used = {STDOUT: 0, STDERR: 0}
        self._decoders = {stream: codecs.getincrementaldecoder("utf-8")("replace") for stream in self._output}
        self._origin = next((record.time for record in recording.records if record.kind == Kind.RUN), 0)
        self._private: set[int] = set()  # objects of no interest as long as only one thread uses them
        handlers: dict[int, Callable[[Record], None]] = {
            Kind.THREAD: self._thread, Kind.RUN: self._run, Kind.PREEMPT: self._preempt, Kind.BLOCK: self._block,
            Kind.WAKE: self._wake, Kind.END: self._end, Kind.FAILURE: self._failure, Kind.DROPPED: self._dropped,
            Kind.DONE: self._done, Kind.INIT: self._init, Kind.OUTPUT: self._print, Kind.PENDING: self.pending.append,
            Kind.ALLOCATE: lambda record: self.names.block_add(record.object, record.other, record.pc),
        }
        for index, record in enumerate(recording.records):
            try:
                if record.kind != Kind.DROPPED:
                    self._thread_ensure(record.thread)
                if record.flags & FLAG_STEP or Kind.START <= record.kind < Kind.DONE:
                    self._operation(record)
                if record.kind in handlers:
                    handlers[record.kind](record)
            except (LookupError, ValueError) as error:
                raise ToolError(f"the trace is damaged: event {index} makes no sense ({error!r})") from error
        for stream, output in self._output.items():
            # What the kernel writes out of a buffer when it ends a program has no event.
            if self.trace.events and len(output) > self._output_used[stream] and not self.trace.dropped:
                text = printable(output[self._output_used[stream]:].decode(errors="replace"))
                self.trace.output.append(Output(self.trace.now // 2, text))
        self._private_mark()
        if len(self.trace.events) > SHORT_RUN:
            self._quiet_reads_mark()

    def _quiet_reads_mark(self) -> None:
        """A read says nothing about the schedule unless another thread writes the variable once there are several."""
        events = self.trace.events
        first_create = next((row for row, event in enumerate(events) if event.text.startswith("create")), len(events))
        writers: dict[int, set[int]] = {}
        for event in events[first_create:]:
            if event.text.startswith(("write", "update")):
                writers.setdefault(event.object, set()).add(event.thread)
        for event in events[:-LAST_ROWS_KEPT]:
            if event.text.startswith("read") and len(event.effects) == 1:
                event.is_minor |= writers.get(event.object, set()) <= {event.thread}

    def _private_mark(self) -> None:
        users: dict[int, set[int]] = {number: set() for number in self._private}
        events = [event for event in self.trace.events if event.object in users]
        for event in events:
            users[event.object].add(event.thread)
        for event in events:
            event.is_minor = len(users[event.object]) == 1 and len(event.effects) == 1
            if event.is_minor:
                event.effects.clear()

    def place_of(self, record: Record) -> int:
        if record.kind == Kind.START:
            return self.names.routine_place(record.pc or self.names.symbols.address("main") or 0)
        return self.names.place(record.pc)

    def _thread_ensure(self, number: int) -> None:
        """A thread's creation may be among the events that were dropped."""
        if number > NOBODY or NOBODY > number >= len(self._records) + self.trace.dropped:
            raise ToolError(f"the trace is damaged: it names thread {number}, and is too short to have created it")
        while number != NOBODY and len(self.trace.threads) <= number:
            self.trace.threads.append(Thread(f"thread#{len(self.trace.threads)}"))

    def thread_name(self, number: int) -> str:
        self._thread_ensure(number)
        return self.trace.threads[number].name if number != NOBODY else "a thread"

    def _object(self, thread: int, address: int, name: str, kind: str) -> int:
        key = (self._processes.get(thread, 0) if kind == "variable" else 0, address, name)
        if key not in self._objects:
            self._objects[key] = len(self.trace.objects)
            self.addresses[len(self.trace.objects)] = address
            self.trace.objects.append(Object(name, kind))
        return self._objects[key]

    def _primitive(self, record: Record, address: int, kind: str, address_kind: int | None) -> int:
        handle = record.flags & FLAG_HANDLE
        name = self.names.handle(address) if handle else self.names.variable(address, kind=address_kind).name
        number = self._object(record.thread, address, name, kind)
        if not self.trace.objects[number].history:
            self.trace.set_object(number)
        return number

    def object_of(self, record: Record) -> int:
        if record.kind in ACCESSES:
            name = self.names.variable(record.object, record.other).name
            return self._object(record.thread, record.object, name, "variable")
        if record.kind in (Kind.JOIN, Kind.CANCEL) and record.other != NOBODY:
            number = self._object(record.thread, record.other, self.thread_name(record.other), "thread")
            self.trace.set_object(number, holders=(record.other,))
            return number
        if record.kind == Kind.INIT:
            kinds = {address_kind: kind for kind, address_kind in OBJECT_KINDS.values()}
            return self._primitive(record, record.object, kinds.get(record.other, "lock"), record.other)
        if record.kind in OBJECT_KINDS:
            return self._primitive(record, record.object, *OBJECT_KINDS[record.kind])
        return NONE

    def _row(self, record: Record, text: str, thread: int | None = None, place: int = NONE) -> Event:
        events = self.trace.events
        time = max(record.time - self._origin, events[-1].time if events else 0)
        events.append(Event(time, record.thread if thread is None else thread, record.cpu, text, place))
        return events[-1]

    def _effect(self, text: str) -> None:
        if self.trace.events:
            self.trace.events[-1].effects.append(text)

    def _switch_to(self, record: Record) -> None:
        trace = self.trace
        tick = 2 * len(trace.events)
        previous = trace.events[-1].thread if self.scheduled and trace.events else record.thread
        if previous != record.thread and trace.latest_state(previous) == RUNNING:
            trace.set_state(previous, READY, tick)
            if not trace.events[-1].text.startswith(("yield", "sleep")):
                trace.threads[previous].preemptions.append(tick)
        trace.set_state(record.thread, RUNNING, tick, record.cpu)

    def _operation(self, record: Record) -> None:
        trace = self.trace
        is_row = bool(record.flags & FLAG_STEP) or not self.scheduled or not trace.events
        if is_row:
            self._switch_to(record)
            self._row(record, verb(record), place=self.place_of(record))
        resumed = self.calls.get(record.thread) if record.kind == Kind.RESUME else None
        number = resumed.object if resumed else self.object_of(record)
        if is_row:
            event = trace.events[-1]
            event.object, event.step = number, record.step
            event.text += f" {trace.objects[number].name}" if number != NONE else ""
            self.step_rows[record.step] = len(trace.events) - 1
        if record.kind in ACCESSES:
            self._access(record, number)
        elif record.kind == Kind.EXIT:
            self._effect(f"exits with status {record.value & 0xFF}")
        elif record.kind == Kind.FREE:
            self._effect(f"frees {self.names.pointer(record.object)}")
        elif Kind.LOCK <= record.kind < Kind.HANDLER:
            self._call(record, number)

    def _access(self, record: Record, number: int) -> None:
        variable = self.names.variable(record.object, record.other)
        after, before = (self.names.value(variable, bits, record.other) for bits in (record.value, record.before))
        # Before its first write, a local or a new block holds only leftovers.
        is_fresh = not self.trace.objects[number].history and not self.names.symbols.symbol(record.object)
        if variable.name == UNNAMED_LOCAL or variable.type == "pthread_t":
            self._private.add(number)
        else:
            self.trace.set_object(number, value=after)
        if not after:
            self._effect(f"{'reads' if record.kind == Kind.READ else 'writes'} {variable.name}")
        elif record.kind == Kind.READ:
            self._effect(f"{variable.name} {'points at' if after == OWN_BLOCK else 'is'} {after}")
            if after == OWN_BLOCK and len(self.trace.objects[number].history) == 1:
                self.trace.events[-1].is_minor = self.trace.events[-1].object == number
        elif is_fresh and record.kind == Kind.WRITE:
            self._effect(f"{variable.name} = {after}")
        else:
            self._effect(variable.name + (f": {before} -> {after}" if before != after else f" stays {after}"))

    def _release(self, thread: int, number: int) -> None:
        self.trace.release(thread, number)
        self._effect(f"releases {self.trace.objects[number].name}")

    def _call(self, record: Record, number: int) -> None:
        call = self.calls[record.thread] = Call(record, len(self.trace.events) - 1, number)
        if record.kind == Kind.COND_WAIT:
            call.mutex = self._primitive(record, record.other, *OBJECT_KINDS[Kind.LOCK])
        given_up = number if record.kind in (Kind.UNLOCK, Kind.RW_UNLOCK) else call.mutex
        # At the start of the call, since on another CPU the next holder can be done before this call is.
        if given_up != NONE and record.thread in self.trace.snapshot(given_up).holders:
            call.released = True
            self._release(record.thread, given_up)

    def _done(self, record: Record) -> None:
        trace, call = self.trace, self.calls.get(record.thread)
        if call is None or call.record.kind != record.other:
            return
        kind = call.record.kind
        name = trace.objects[call.object].name if call.object != NONE else ""
        if not self.scheduled and call.row != len(trace.events) - 1 and kind in (*TAKES, Kind.COND_WAIT, Kind.SEM_WAIT):
            self._switch_to(record)
            self._row(record, f"return from {trace.events[call.row].text}", place=trace.events[call.row].place)
            trace.events[-1].object = call.object
        if record.value:
            self._effect(f"{name or 'the call'}: {error_name(record.value)}")
        elif kind in TAKES or (kind in (Kind.UNLOCK, Kind.RW_UNLOCK) and not call.released):
            self._lock_done(record.thread, call)
        elif kind in (Kind.SIGNAL, Kind.BROADCAST):
            self.signals.append(call)
            if not call.woke:
                self._effect(f"nobody waits on {name}")
        elif kind == Kind.JOIN and name:
            self._effect(f"{name} has ended")
        if kind in (Kind.SEM_WAIT, Kind.SEM_POST, Kind.SEM_VALUE):
            self._semaphore_show(call.object, record.before & 0xFFFFFFFF)
        elif kind == Kind.COND_WAIT and call.released:
            trace.take(record.thread, call.mutex)
            self._effect(f"takes {trace.objects[call.mutex].name} again")

    def _lock_done(self, thread: int, call: Call) -> None:
        if call.record.kind not in TAKES:
            self._release(thread, call.object)
            return
        shared = call.record.kind == Kind.READ_LOCK
        self.trace.take(thread, call.object, shared)
        self._effect(f"takes {self.trace.objects[call.object].name}{' to read' * shared}")

    def _semaphore_show(self, number: int, units: int) -> None:
        """Dijkstra's value, which counts the waiters when it is negative."""
        value = units if 0 < units < 1 << 31 else -len(self._sleepers.get(number, ()))
        if self.trace.snapshot(number).value != f"value {value}":
            self._effect(f"{self.trace.objects[number].name} = {value}")
        self.trace.set_object(number, value=f"value {value}")

    def _init(self, record: Record) -> None:
        number = self.object_of(record)
        if self.trace.objects[number].kind == "semaphore":
            self._semaphore_show(number, record.value)

    def _thread(self, record: Record) -> None:
        trace = self.trace
        routine = self.names.symbols.function(record.object) or "thread"
        name = f"{routine.removeprefix('__libc_')}#{record.before}" if record.object else "main"
        self._processes[record.thread] = record.value
        trace.threads[record.thread].name = name = f"{name}@{record.value}" if record.value else name
        call = self.calls.get(record.other) if record.other != record.thread else None
        if call and call.record.kind == Kind.CREATE:
            trace.events[call.row].text = f"create {name}"
            trace.events[call.row].effects.append(f"creates {name}")
            trace.wakes.append(Wake(len(trace.events) - 1, record.other, record.thread))
        trace.set_state(record.thread, READY, trace.now)

    def _run(self, record: Record) -> None:
        if not self.scheduled:
            self._switch_to(record)
            self._row(record, f"run (CPU {record.cpu})")

    def _preempt(self, record: Record) -> None:
        if not self.scheduled:
            call = self.calls.get(record.thread)
            yields = call and call.record.kind == Kind.YIELD and not call.slept
            self._row(record, "give up the CPU" if yields else "preempted")
            self.trace.set_state(record.thread, READY, self.trace.now)
            if call and yields:
                call.slept = True
            else:
                self.trace.threads[record.thread].preemptions.append(self.trace.now)

    def _block(self, record: Record) -> None:
        trace, call = self.trace, self.calls.get(record.thread)
        awaited = NONE
        if call:
            awaited = call.mutex if call.slept and call.mutex != NONE else call.object
            call.slept = True
        if not self.scheduled:
            text = f"block on {trace.objects[awaited].name}" if awaited != NONE else "block"
            self._row(record, text, place=trace.events[call.row].place if call else NONE).object = awaited
        trace.set_state(record.thread, BLOCKED, trace.now, waits_for=awaited)
        self._sleepers.setdefault(awaited, set()).add(record.thread)
        is_nap = awaited == NONE and record.value > record.time
        text = trace.wait_text(trace.threads[record.thread].states[-1])
        text = "waits in this call" if call and call.record.kind == Kind.SYSCALL else text
        self._effect(text + (f" for {duration_text(record.value - record.time)}" if is_nap else ""))
        if call and call.record.kind == Kind.SEM_WAIT:
            self._semaphore_show(awaited, 0)

    def _wake(self, record: Record) -> None:
        trace = self.trace
        states = trace.threads[record.thread].states
        if states:
            self._sleepers.get(states[-1].object, set()).discard(record.thread)
        if record.other == NOBODY or not trace.events:
            if trace.latest_state(record.thread) != RUNNING:
                trace.set_state(record.thread, READY, 2 * len(trace.events))
            if self.scheduled:
                self._unprompted(record)
            return
        self._thread_ensure(record.other)
        if not self.scheduled:
            self._row(record, f"wake {self.thread_name(record.thread)}", record.other)
        trace.set_state(record.thread, READY, trace.now)
        trace.wakes.append(Wake(len(trace.events) - 1, record.other, record.thread))
        self._wakes_tell()
        if record.other in self.calls:
            self.calls[record.other].woke.append(record.thread)

    def _wakes_tell(self) -> None:
        """One effect for all the threads that the latest row has woken, however many a broadcast reaches."""
        wakes, effects = self.trace.wakes, self.trace.events[-1].effects
        first = bisect.bisect_left(wakes, (wakes[-1].event,))
        names = ", ".join(self.thread_name(wake.woken) for wake in wakes[first:first + MOST_WOKEN_NAMED])
        more = len(wakes) - first - MOST_WOKEN_NAMED
        effects[:] = [effect for effect in effects if not effect.startswith("wakes ")]
        effects.append(f"wakes {names}{f' and {more} more' * (more > 0)}")

    def _unprompted(self, record: Record) -> None:
        events = self.trace.events
        who = "" if events and events[-1].thread == record.thread else f"{self.thread_name(record.thread)} "
        self._effect(f"{who}wakes {'spuriously' if record.flags & FLAG_SPURIOUS else 'as its time is up'}")

    def _end(self, record: Record) -> None:
        trace = self.trace
        if not self.scheduled and trace.latest_state(record.thread) == RUNNING:
            self._row(record, "end")
        trace.set_state(record.thread, DONE, trace.now)

    def _failure(self, record: Record) -> None:
        trace = self.trace
        if record.thread == NOBODY or record.value == Verdict.DEADLOCK:
            return
        if record.value in FAILURE_TEXTS or not trace.events:
            self._switch_to(record)
            self._row(record, FAILURE_TEXTS.get(Verdict(record.value), "fail"), place=self.names.place(record.pc))
        trace.failures.append(len(trace.events) - 1)

    def _dropped(self, record: Record) -> None:
        self.trace.gap_add(record.value)
        self.calls.clear()
        # The output that is still to be told of is the end of the whole.
        rest = self._records[next(index for index, other in enumerate(self._records) if other is record):]
        for stream, output in self._output.items():
            told = sum(other.other for other in rest if other.kind == Kind.OUTPUT and other.object == stream)
            self._output_used[stream] = max(0, len(output) - told)

    def _print(self, record: Record) -> None:
        stream = STDERR if record.object == STDERR else STDOUT
        start = self._output_used[stream]
        self._output_used[stream] += record.other
        text = printable(self._decoders[stream].decode(bytes(self._output[stream][start:start + record.other])))
        self.trace.output.append(Output(self.trace.now // 2, text))
        shown = clip(text.strip("\n").replace("\n", "\\n").replace("\t", " "), OUTPUT_SHOWN)
        if shown and not FAILED_ASSERTION.search(text):
            self._effect(f'prints "{shown}"')
