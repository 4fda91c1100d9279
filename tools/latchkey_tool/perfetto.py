"""Writes a trace in the Trace Event format, which Perfetto and chrome://tracing open."""

from __future__ import annotations

import json
from typing import Iterator

from .trace import BLOCKED, DONE, RUNNING, UNKNOWN, Trace

FORMAT_VERSION = 1
THREADS_GROUP, CPUS_GROUP = 1, 2  # the format calls them processes
STEP_MICROSECONDS = 1000


def _moment(trace: Trace, tick: int) -> float:
    """In microseconds. Steps take no virtual time, so under a schedule each is drawn one millisecond long."""
    if not trace.timed:
        return min((tick + 1) // 2, len(trace.events) + 1) * STEP_MICROSECONDS
    return trace.events[min(tick // 2, len(trace.events) - 1)].time / 1000


def _on_thread(thread: int, phase: str, name: str, moment: float, **more: object) -> dict[str, object]:
    return {"ph": phase, "name": name, "pid": THREADS_GROUP, "tid": thread + 1, "ts": moment, **more}


def _on_cpu(cpu: int, trace: Trace) -> dict[str, object]:
    # Thread ids must differ across processes too.
    return {"pid": CPUS_GROUP, "tid": len(trace.threads) + 1 + cpu}


def _names(trace: Trace) -> Iterator[dict[str, object]]:
    for group, name in ((THREADS_GROUP, trace.program), (CPUS_GROUP, "CPUs")):
        yield {"ph": "M", "name": "process_name", "pid": group, "args": {"name": name}}
    for number, thread in enumerate(trace.threads):
        yield _on_thread(number, "M", "thread_name", 0, args={"name": thread.name})
        yield _on_thread(number, "M", "thread_sort_index", 0, args={"sort_index": number})
    for cpu in range(trace.cpus):
        yield {"ph": "M", "name": "thread_name", **_on_cpu(cpu, trace), "args": {"name": f"CPU {cpu}"}}


def _spans(trace: Trace, number: int) -> Iterator[dict[str, object]]:
    thread = trace.threads[number]
    ends = [state.tick for state in thread.states[1:]] + [2 * len(trace.events) + 1]
    for state, end in zip(thread.states, ends):
        if state.state in (DONE, UNKNOWN):
            continue
        start = _moment(trace, state.tick)
        name = trace.wait_text(state) if state.state == BLOCKED else state.state
        span = _on_thread(number, "X", name, start, cat=state.state, dur=round(_moment(trace, end) - start, 3))
        if state.state == RUNNING:
            span["args"] = {"cpu": state.cpu}
            yield {**span, **_on_cpu(state.cpu, trace), "name": thread.name}
        yield span
    # Holds need not nest, as slices on one track must, so each is an asynchronous slice.
    for index, hold in enumerate(thread.holds):
        name = f"{thread.name} holds {trace.objects[hold.object].name}"
        for phase, tick in (("b", hold.begin), ("e", hold.end)):
            yield _on_thread(number, phase, name, _moment(trace, tick), cat="lock", id=f"{number}.{index}")
    for tick in thread.preemptions:
        yield _on_thread(number, "i", "preempted", _moment(trace, tick), cat="preemption", s="t")


def _instants(trace: Trace) -> Iterator[dict[str, object]]:
    for index, event in enumerate(trace.events):
        details = {"event": index + 1, "line": trace.place_text(event.place), "source": trace.source_line(event.place)}
        yield _on_thread(event.thread, "i", event.text, _moment(trace, 2 * index), cat="event", s="t", args=details)
    for index, wake in enumerate(trace.wakes):
        yield _on_thread(wake.waker, "s", "wakes", _moment(trace, 2 * wake.event), cat="wake", id=index)
        yield _on_thread(wake.woken, "f", "wakes", _moment(trace, 2 * wake.event + 1), cat="wake", id=index, bp="e")
    for index in trace.gaps:
        yield _on_thread(0, "i", "events were dropped here", _moment(trace, 2 * index), cat="gap", s="g")
    for index in trace.failures:
        yield _on_thread(trace.events[index].thread, "i", trace.headline, _moment(trace, 2 * index + 1),
                         cat="failure", s="g")


def perfetto_text(trace: Trace) -> str:
    records = list(_names(trace))
    if trace.events:
        for number in range(len(trace.threads)):
            records += _spans(trace, number)
        records += _instants(trace)
    about = {"format": "latchkey-trace", "version": FORMAT_VERSION, "program": trace.program, "verdict": trace.verdict,
             "report": trace.report, "command": trace.command, "dropped": trace.dropped}
    return json.dumps({"traceEvents": records, "displayTimeUnit": "ns", "otherData": about}, separators=(",", ":"))
