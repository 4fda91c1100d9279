"""The six labs: which of the kernel's files each stands for, and the properties that it is graded on."""
from __future__ import annotations

from typing import NamedTuple

from ..products import ROOT

LAB_FILES = ROOT / "tools" / "labs"
DEFAULT_POINTS = 10


class Lab(NamedTuple):
    name: str
    title: str
    struct: str  # kernel/sync/STRUCT.h is its specification
    functions: tuple[str, ...]  # in the order of enum slot in tools/labs/solution.h
    properties: dict[str, str]  # each has scenarios in tools/labs/grader/scenarios.c
    includes: tuple[str, ...]
    classics: tuple[str, str, str]  # the --primitive with which prodcons, philosophers and readwrite use it
    bridge: str  # in tools/labs/bridge
    more_headers: tuple[str, ...] = ()

    @property
    def file_name(self) -> str:
        return f"{self.name}.c"

    @property
    def headers(self) -> tuple[str, ...]:
        return (*self.more_headers, self.struct)


SLEEPING_LOCK = {
    "exclusion": "no two threads are inside at once",
    "progress": "a thread gets in when nobody is in its way",
    "wakeup": "no wakeup is lost",
    "order": "waiters get in in the order they came, and no newcomer overtakes them",
    "sleeping": "no busy waiting: a waiter sleeps",
    "interrupts": "every call leaves interrupts as it found them",
    "timeouts": "a wait can be tried, time out or be interrupted, and then takes nothing",
}
OWNER = {"owner": "no thread but the owner can release it"}
SLEEPING_INCLUDES = ("check/panic.h", "sched/waitqueue.h")

LABS = {lab.name: lab for lab in (
    Lab("spinlock", "the spinlock, and the cli/sti lock under it", "spinlock",
        ("spinlock_init", "spinlock_acquire", "spinlock_release", "spinlock_try_acquire", "irqlock_acquire",
         "irqlock_release"),
        {"nesting": "the cli/sti lock nests, and puts back the state that it found",
         "exclusion": "no two threads hold the spinlock at once, even on two CPUs",
         "progress": "a thread gets the spinlock once it is free",
         "interrupts": "interrupts are off while a spinlock is held, so that a handler can use it too",
         "try": "a try takes a free spinlock, and leaves a held one alone"},
        ("arch/cpu.h", "check/panic.h"), ("condvar", "sleeplock", "fair"), "spinlock", ("irqlock",)),
    Lab("sleeplock", "the sleep lock", "sleeplock",
        ("sleeplock_init", "sleeplock_acquire_until", "sleeplock_release"),
        {**SLEEPING_LOCK, **OWNER}, SLEEPING_INCLUDES, ("condvar", "sleeplock", "fair"), "sleeplock"),
    Lab("semaphore", "the counting semaphore", "semaphore",
        ("semaphore_init", "semaphore_wait_until", "semaphore_post", "semaphore_value"),
        {**SLEEPING_LOCK, "exclusion": "no more threads get through than there are units",
         "counting": "every post is remembered, and the value is right"},
        SLEEPING_INCLUDES, ("semaphore", "semaphore", "semaphore"), "semaphore"),
    Lab("condvar", "the Mesa condition variable", "condvar",
        ("condvar_init", "condvar_wait_until", "condvar_signal", "condvar_broadcast"),
        {**SLEEPING_LOCK, "exclusion": "a wait always returns with the lock",
         "progress": "others can take the lock during a wait", "order": "a signal wakes the longest waiter",
         "timeouts": "a wait can time out or be interrupted, and then uses up no signal",
         "signals": "a signal wakes one waiter, and is lost if there is none",
         "broadcast": "a broadcast wakes all who wait, and nobody who comes later"},
        ("check/panic.h", "sync/sleeplock.h"), ("condvar", "condvar", "fair"), "condvar"),
    Lab("rwlock", "the readers-writer lock", "rwlock",
        ("rwlock_init", "rwlock_write_until", "rwlock_release", "rwlock_read_until"),
        {**SLEEPING_LOCK, "exclusion": "a writer is alone", "order": "writers get in in the order they came",
         "sharing": "readers can be inside together",
         "starvation": "nobody starves whom the policy protects",
         "policy": "when both kinds wait, the policy says who goes"},
        ("abi/syscall.h", *SLEEPING_INCLUDES), ("semaphore", "sleeplock", "fair"), "rwlock"),
    Lab("inheritance", "the sleep lock with priority inheritance", "inheritlock",
        ("inheritlock_init", "inheritlock_acquire_until", "inheritlock_release", "inheritlock_set_priority"),
        {**SLEEPING_LOCK, **OWNER, "order": "the most urgent waiter gets in first, and among equals the longest",
         "lending": "the owner runs at the priority of its most urgent waiter",
         "chain": "a loan passes along a chain of locks",
         "returning": "a loan ends on release and on timeout, and other loans stay",
         "changes": "a loan follows a change of priority"},
        ("base/macros.h", "check/panic.h", "sched/scheduler.h", "sched/waitqueue.h"), ("condvar", "sleeplock", "fair"),
        "sleeplock"),
)}
