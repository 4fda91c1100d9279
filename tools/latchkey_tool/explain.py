"""Says in words why a run failed, where the kernel's own report does not: races, lost signals and late threads."""

from __future__ import annotations

from typing import Iterator

from .operations import FAILED_ASSERTION
from .protocol import FLAG_ATOMIC, FLAG_SPURIOUS, FLAG_VOLATILE, NOBODY, Access, Kind, Race, Result, Verdict
from .recording import Recording
from .streams import STDERR
from .terminal import counted, duration_text, printable
from .trace import BLOCKED, NONE, READY, RUNNING, Trace
from .translate import Call, Translator

MOST_RACES = 5
MOST_NOTES = 3
ACCESS_VERBS: dict[int, str] = {Kind.READ: "reads", Kind.WRITE: "writes", Kind.UPDATE: "updates", Kind.FREE: "frees"}


def row_text(trace: Trace, row: int) -> str:
    event = trace.events[row]
    where = [f"step {event.step}" if event.step else "", trace.place_text(event.place)]
    return f"({', '.join(filter(None, where))})"


def race_variable(story: Translator, race: Race) -> str:
    """By its name at the time of the race, since the address may have been reused by the end of the run."""
    for access in (race.later, race.earlier):
        row = story.step_rows.get(access.step)
        number = NONE if row is None else story.trace.events[row].object
        if story.addresses.get(number) == race.address and not story.trace.objects[number].name.startswith("0x"):
            return story.trace.objects[number].name
    name = story.names.variable(race.address).name
    return story.names.rendered(race.name) or name if name.startswith("0x") else name


def access_data(story: Translator, access: Access) -> dict[str, object]:
    return {"thread": story.thread_name(access.thread), "access": Kind(access.kind).name.lower(), "step": access.step,
            "line": story.trace.place_text(story.names.place(access.pc))}


def races_data(story: Translator, races: list[Race]) -> list[dict[str, object]]:
    return [{"variable": race_variable(story, race), "earlier": access_data(story, race.earlier),
             "later": access_data(story, race.later)} for race in races]


def races_distinct(story: Translator, races: list[Race]) -> list[Race]:
    """One for each pair of lines: `n++` against `n++` is three pairs of instructions, but one mistake."""
    distinct: dict[tuple[str, frozenset[str]], Race] = {}
    for race in races:
        lines = frozenset(story.trace.place_text(story.names.place(access.pc)) for access in (race.earlier, race.later))
        distinct.setdefault((race_variable(story, race).partition("[")[0], lines), race)
    return list(distinct.values())


def access_line(story: Translator, access: Access) -> str:
    trace = story.trace
    place = story.names.place(access.pc)
    row = story.step_rows.get(access.step, NONE)
    held = [trace.objects[hold.object].name for hold in trace.threads[access.thread].holds
            if hold.begin <= 2 * row < hold.end]
    manner = "atomically " if access.flags & FLAG_ATOMIC else ""
    is_known = row != NONE and not any(gap <= row for gap in trace.gaps)
    holding = f", holding {' and '.join(dict.fromkeys(held)) or 'no lock'}" if is_known else ""
    return (f"  {story.thread_name(access.thread)} {manner}{ACCESS_VERBS.get(access.kind, 'uses')} it "
            f"(step {access.step}, {trace.place_text(place) or 'in the C library'}){holding}")


def sleep_notes(story: Translator, race: Race) -> Iterator[str]:
    """For a race that a sleep was meant to prevent."""
    first, last = (story.step_rows.get(access.step, NONE) for access in (race.earlier, race.later))
    between = story.trace.events[first:last + 1] if NONE not in (first, last) else []
    gap = between[-1].time - between[0].time if between else 0
    if gap and any(event.thread == race.later.thread and event.text.startswith("resume") for event in between):
        yield (f"note: {story.thread_name(race.later.thread)} sleeps in between, but a sleep orders nothing: if "
               f"{story.thread_name(race.earlier.thread)} is {duration_text(gap)} late, the two change places.")


def race_lines(story: Translator, races: list[Race], is_verdict: bool) -> Iterator[str]:
    for index, race in enumerate(races[:MOST_RACES]):
        block = story.names.block(race.address)
        origin = f" (allocated at {story.trace.place_text(story.names.place(block.pc))})" if block and block.pc else ""
        opening = "race: " if is_verdict and index == 0 else "also a "
        yield f"{opening}data race on {race_variable(story, race)}{origin}"
        yield access_line(story, race.earlier)
        yield access_line(story, race.later)
    if len(races) > MOST_RACES:
        yield f"and {counted(len(races) - MOST_RACES, 'more race')}; --json lists them all"
    if races and is_verdict:
        yield "note: nothing orders these accesses. Hold the same lock around both, or make the variable atomic."
        yield from sleep_notes(story, races[0])
    volatile = [race_variable(story, race) for race in races if (race.earlier.flags | race.later.flags) & FLAG_VOLATILE]
    if volatile:
        yield (f"note: {volatile[0]} is volatile, but volatile is no synchronization: it neither makes an update "
               "indivisible nor orders one thread's accesses before another's.")


def state_was_tested(trace: Trace, waiter: int, signal: Call) -> bool:
    """Whether, after a signal, the waiter read a variable that the signaller had written. If so it missed nothing."""
    written = {event.object for event in trace.events[:signal.row]
               if event.thread == signal.record.thread and event.text.startswith(("write", "update"))}
    return any(event.thread == waiter and event.object in written for event in trace.events[signal.row:])


def signal_note(story: Translator, thread: int, wait: Call) -> str:
    """Why the signals on a condition variable did not reach a thread that still waits on it."""
    trace = story.trace
    signals = [call for call in story.signals if call.object == wait.object]
    condition, waiter = trace.objects[wait.object].name, story.thread_name(thread)
    if not signals:
        return f"note: no thread signalled {condition} in this run."
    last = signals[-1]
    sender = f"{story.thread_name(last.record.thread)} signalled {condition} {row_text(trace, last.row)}"
    if last.row > wait.row and last.woke:
        trace.landmarks.append(last.row)
        return (f"note: {sender}, but that woke {story.thread_name(last.woke[0])} and not {waiter}. A signal wakes one "
                "waiter: use a broadcast, or a condition variable for each thing that threads wait for.")
    # A plain run's trace has no memory accesses, so there is no telling whether the waiter tested anything.
    if last.woke or trace.timed or state_was_tested(trace, thread, last):
        return f"note: {waiter} began to wait {row_text(trace, wait.row)} after the last signal on {condition}."
    trace.landmarks.append(last.row)
    return (f"note: lost signal: {sender} while nobody waited, and {waiter} began to wait only later "
            f"{row_text(trace, wait.row)}. A condition variable remembers nothing: keep the state in a variable, and "
            "test it in a loop under the mutex.")


def sleepers(trace: Trace) -> dict[int, int]:
    """What each thread that is asleep at the end waits for."""
    return {number: thread.states[-1].object for number, thread in enumerate(trace.threads)
            if thread.states and thread.states[-1].state == BLOCKED and thread.states[-1].object != NONE}


def deadlock_notes(story: Translator) -> list[str]:
    trace = story.trace
    if trace.dropped:
        return []  # the signal that matters may be among them
    notes: dict[int, str] = {}
    for thread, awaited in sleepers(trace).items():
        if trace.objects[awaited].kind == "condition" and thread in story.calls and awaited not in notes:
            notes[awaited] = signal_note(story, thread, story.calls[thread])
    return list(notes.values())[:MOST_NOTES]


def timing_notes(story: Translator, recording: Recording, result: Result) -> Iterator[str]:
    if result.late_thread != NOBODY:
        late, sleeper = story.thread_name(result.late_thread), story.thread_name(result.late_sleeper)
        yield (f"note: {late} had to be {duration_text(result.late_by)} late for this: it could have run, but stood "
               f"still while {sleeper} slept. That is rare, yet a sleep orders nothing, and on a busy machine a "
               "thread can be that late.")
    spurious = [record.thread for record in recording.records
                if record.kind == Kind.WAKE and record.flags & FLAG_SPURIOUS]
    if spurious:
        yield (f"note: {story.thread_name(spurious[-1])} woke from its condition wait without a signal, as POSIX "
               "allows. Test the condition again after every wait: `while`, not `if`.")


def failures_mark(story: Translator, verdict: Verdict, races: list[Race]) -> None:
    """Marks the rows at which the run went wrong, where no single event says so."""
    trace = story.trace
    accesses = [story.step_rows[access.step] for race in races[:1] for access in (race.earlier, race.later)
                if access.step in story.step_rows]
    trace.landmarks += accesses
    if verdict == Verdict.RACE:
        trace.failures = accesses
    elif verdict == Verdict.DEADLOCK:
        asleep = sleepers(trace)
        stuck = [thread for thread, awaited in asleep.items() if trace.objects[awaited].kind != "thread"] or asleep
        trace.failures = sorted(trace.threads[thread].states[-1].tick // 2 for thread in stuck)
    elif verdict == Verdict.LIVELOCK:
        last_rows = {event.thread: row for row, event in enumerate(trace.events) if not event.is_minor}
        trace.failures = sorted(row for thread, row in last_rows.items()
                                if trace.latest_state(thread) in (READY, RUNNING)) or trace.failures
    if verdict != Verdict.OK and trace.events and not trace.failures:
        trace.failures = [len(trace.events) - 1]


def report_lines(story: Translator, recording: Recording) -> list[str]:
    """The kernel's report. To the kernel a failed assertion is only an abort, so that one is reworded."""
    lines = printable(recording.report).splitlines()
    trace = story.trace
    failed = FAILED_ASSERTION.search(recording.output[STDERR][-4096:].decode(errors="replace"))
    if not (failed and trace.failures and lines and lines[0].startswith("abort:")):
        return lines
    event = trace.events[trace.failures[-1]]
    event.effects.append("the assertion fails")
    frames = [line for line in lines[1:] if "__assert_fail" not in line]
    where = f"{trace.threads[event.thread].name} ({trace.place_text(event.place)})"
    return [f"assertion: `{printable(failed[1])}` failed in {where}", *(frames if len(frames) > 1 else [])]


def failure_lines(story: Translator, recording: Recording, races: list[Race]) -> list[str]:
    """The whole explanation of a replay. Its first line starts with the verdict."""
    result, verdict = recording.result, recording.verdict
    lines = report_lines(story, recording)
    if verdict == Verdict.EXIT:
        lines.insert(0, f"exit: the program ended with status {result.status}")
    elif verdict not in (Verdict.OK, Verdict.RACE) and not (lines and verdict.word in lines[0].lower()):
        lines[:1] = [f"{verdict.word}: {lines[0].removeprefix('abort: ') if lines else 'the program failed'}"]
    if verdict == Verdict.DEADLOCK:
        lines += deadlock_notes(story)
    lines += race_lines(story, races, verdict == Verdict.RACE)
    if verdict != Verdict.OK:
        lines += timing_notes(story, recording, result)
    return lines
