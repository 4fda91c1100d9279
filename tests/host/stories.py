"""Traces that are made up, so that the views can be tested at sizes and with words that are tedious to get for real."""
import random

from latchkey_tool.trace import BLOCKED, READY, RUNNING, Event, Object, Output, Place, Source, Thread, Trace, Wake


def crowd(threads=4, events=40, seed=1, timed=False, name="worker", lock="lock", line="count++;"):
    """Threads that take turns at a lock and a counter. The last event is a failure."""
    chance = random.Random(seed)
    trace = Trace(program="crowd.c", verdict="assertion", timed=timed, cpus=2 if timed else 1)
    trace.report_set([f"assertion: {name} saw the wrong count"])
    trace.sources = [Source("crowd.c", ["lock();", line, "unlock();"])]
    trace.places = [Place(0, number) for number in (1, 2, 3)]
    trace.objects = [Object(lock, "lock"), Object("count", "variable")]
    trace.threads = [Thread(f"{name}#{number + 1}") for number in range(threads)]
    ready, queue, stages, count = list(range(threads)), [], [0] * threads, 0
    for number in ready:
        trace.set_state(number, READY, 0)
    thread = 0
    for row in range(events):
        if thread not in ready or chance.random() < 0.25:
            previous, thread = thread, chance.choice(ready)
            if previous != thread and previous in ready and row:
                trace.set_state(previous, READY, 2 * row)
                trace.threads[previous].preemptions.append(2 * row)
        stage, cpu = stages[thread], thread % trace.cpus
        trace.set_state(thread, RUNNING, 2 * row, cpu)
        text = (f"lock {lock}", "write count", f"unlock {lock}")[stage]
        trace.events.append(Event(row * 1500 * timed, thread, cpu, text, stage, int(stage == 1), row + 1))
        if stage == 0 and trace.snapshot(0).holders:
            trace.set_state(thread, BLOCKED, trace.now, waits_for=0)
            ready.remove(thread)
            queue.append(thread)
            continue
        stages[thread] = (stage + 1) % 3
        if stage == 0:
            trace.take(thread, 0)
        elif stage == 1:
            count += 1
            trace.set_object(1, value=str(count))
            trace.events[-1].effects.append(f"count: {count - 1} -> {count}")
            trace.output.append(Output(row, f"{line} {count}\n"))
        else:
            trace.release(thread, 0)
            if queue:
                ready.append(queue.pop(0))
                trace.set_state(ready[-1], READY, trace.now)
                trace.wakes.append(Wake(row, thread, ready[-1]))
    trace.failures = [events - 1]
    return trace
