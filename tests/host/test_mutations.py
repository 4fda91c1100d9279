"""Plants mistakes in the kernel's own source, and checks that the self-tests catch each."""
import subprocess

import pytest
from harness import ROOT
from mistakes import MISTAKES, edited

from latchkey_tool import link
from latchkey_tool.labs.build import command, kernel_link
from latchkey_tool.machine import Machine
from latchkey_tool.session import Session
from latchkey_tool.workspace import Workspace

BLOCK = "    spinlock_release(guard);\n    scheduler_switch();"
QUEUE = "    spinlock_acquire(&scheduler_lock);\n    if (thread->is_interrupted"
MUTATIONS = {
    "a new thread starts with interrupts off": (
        "sched/thread.c", {"interrupts_were_on = true;": "interrupts_were_on = false;"},
        "scheduler_", "with interrupts off"),
    "a new thread takes over the last one's interrupts": (
        "sched/thread.c", {"current_cpu()->interrupts_were_on = true;": ""},
        "scheduler_starts", "with interrupts off"),
    "the guard is released before the thread is queued": (
        "sched/waitqueue.c", {BLOCK: "scheduler_switch();", QUEUE: "spinlock_release(guard);" + QUEUE},
        "as_one_step", "waker_would_miss_it"),
    "interrupts come on between queueing and blocking": (
        "sched/waitqueue.c", {BLOCK: "spinlock_release(&scheduler_lock); spinlock_release(guard);"
                                     "spinlock_acquire(&scheduler_lock); scheduler_switch();"},
        "as_one_step", "could_run_twice"),
    "the wait queue wakes the newest": (
        "sched/waitqueue.c", {"queue_thread(queue->threads.first)": "queue_thread(queue->threads.last)"},
        "sleeplock_hands_off", "not 12345"),
    "a condition wait unlocks before it queues": (
        "sync/condvar.c", MISTAKES["unlocks before it queues"].edits, "condvar_loses", "wakeup_was_lost"),
    "inheritance stops after one link": (
        "sync/inheritlock.c", MISTAKES["stops after one link"].edits, "inheritlock_lends", "priority is"),
}


@pytest.mark.parametrize("name", MUTATIONS)
def test_a_self_test_catches(name):
    path, edits, pattern, symptom = MUTATIONS[name]
    output = []
    with Workspace() as workspace:
        mutant = workspace.path / "mutant.o"
        subprocess.run([*command("compile"), "-O2", "-x", "c", "-c", "-", "-o", mutant], check=True,
                       input=edited((ROOT / "kernel" / path).read_text(), edits).encode())
        machine = Machine(workspace, cpus=1)
        machine.kernel = kernel_link(workspace, [mutant])
        # A broken kernel can crash on any unlucky tick before its test gets to speak, so ticks count instructions here.
        machine.accelerator = "tcg,thread=single"
        machine.qemu_options += ["-icount", "shift=3,sleep=off", "-rtc", "clock=vm"]
        machine.words += [f"selftest={pattern}", "seed=1"]
        session = Session(machine)
        session.handlers.update({link.STDOUT: output.append, link.REPORT: output.append})
        assert session.run() != 0
    assert symptom in b"".join(output).decode()
