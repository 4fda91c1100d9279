"""Prints each primitive, the kernel's and the C library's, as one line of what matters. `print/r` shows the fields."""
from __future__ import annotations

from typing import Callable

import gdb

from .kernel import kernel_file, queued, site_of, text_of
from .threads import (address_waiters, names, noted_holders, object_holders, objects_all, thread_name,
                      threads_with_tid)

# These follow lib/libc/thread/, whose structures lie over the opaque types of <pthread.h>.
RWLOCK_WRITER, RWLOCK_READERS, SEMAPHORE_UNITS, MUTEX_TYPE = 0x80000000, 0x1FFFFFFF, 0x7FFFFFFF, 3
MUTEX_NAMES = {1: "recursive mutex", 2: "error-checking mutex"}
ONCE_STATES = ("not yet run", "running", "running", "done")


def waiting(threads: list[gdb.Value], who: str = "waiting") -> str:
    return f", {who}: {names(threads)}" if threads else ""


def held(holders: list[tuple[gdb.Value, int]], verb: str = "held") -> str:
    return f"{verb} by " + (", ".join(thread_name(thread) + site_of(site) for thread, site in holders) or "a thread")


def queue_waiting(queue: gdb.Value, who: str = "waiting") -> str:
    return waiting(queued(queue["threads"]), who)


def named(noun: str, value: gdb.Value) -> str:
    return f'{noun} "{text_of(value["name"])}": '


def spinlock_describe(lock: gdb.Value) -> str:
    holder = f"held by CPU {int(lock['holder']['index'])}" if lock["holder"] else "held"
    return named("spinlock", lock) + (holder if lock["locked"] else "free")


def sleeplock_describe(lock: gdb.Value) -> str:
    state = f"held by {thread_name(lock['owner'])}" if lock["owner"] else "free"
    return named("sleep lock", lock) + state + queue_waiting(lock["waiters"])


def semaphore_describe(semaphore: gdb.Value) -> str:
    return named("semaphore", semaphore) + f"value {int(semaphore['value'])}" + queue_waiting(semaphore["waiters"])


def queue_describe(noun: str, owner: gdb.Value, queue: gdb.Value) -> str:
    return named(noun, owner) + (queue_waiting(queue)[2:] or "nobody waits")


def rwlock_describe(lock: gdb.Value) -> str:
    readers = int(lock["readers"])
    state = f"read by {readers}" if readers else "free"
    if lock["writer"]:
        state = f"written by {thread_name(lock['writer'])}"
    policy = str(lock["policy"]).replace("RWLOCK_", "").replace("_", " ").lower()
    return (named(f"readers-writer lock ({policy})", lock) + state
            + queue_waiting(lock["waiting_readers"], "waiting to read")
            + queue_waiting(lock["waiting_writers"], "waiting to write"))


def object_describe(kernel_object: gdb.Value) -> str:
    """An object of <latchkey.h>, which wraps one of the primitives above."""
    kind = str(kernel_object["kind"]).replace("OBJECT_", "").lower()
    holders = object_holders(kernel_object.address)
    if kind == "spinlock":
        return (named("spinlock", kernel_object) + (held(holders) if holders else "free")
                + queue_waiting(kernel_object["spinlock"]["tired"]))
    text = KERNEL_TYPES[kind](kernel_object[kind])
    return text.replace(f"read by {len(holders)}", held(holders, "read")) if kind == "rwlock" else text


def handle_object(handle: int) -> gdb.Value | None:
    return next((found for found in objects_all() if int(found["handle"]) == handle), None)


def handle_describe(value: gdb.Value) -> str:
    found = handle_object(int(value))
    return f"{int(value)}, {object_describe(found.dereference()) if found else 'no object'}"


def irqlock_describe(cpu: gdb.Value) -> str:
    depth = int(cpu["irqlock_depth"])
    state = f'held for "{text_of(cpu["irqlock_name"])}", depth {depth}' if depth > 0 else "free"
    return f"cli/sti lock of CPU {int(cpu['index'])}: {state}"


def words_of(value: gdb.Value) -> list[int]:
    words = value.cast(gdb.lookup_type("unsigned int").array(value.type.sizeof // 4 - 1))
    return [int(words[index]) for index in range(value.type.sizeof // 4)]


def tid_held(tid: int, site: int, verb: str = "held") -> str:
    holders = [(thread, site) for thread in threads_with_tid(tid)]
    return held(holders, verb) if holders or not tid else f"{verb} by a thread that has exited{site_of(site)}"


def pthread_mutex_describe(mutex: gdb.Value) -> str:
    state, tid, site, kind, depth = words_of(mutex)[:5]
    again = f" {depth + 1} times" if depth else ""
    return f"{MUTEX_NAMES.get(kind & MUTEX_TYPE, 'mutex')}: {tid_held(tid, site) + again if state else 'free'}"


def pthread_rwlock_describe(lock: gdb.Value) -> str:
    word, tid, site = words_of(lock)[:3]
    if word & RWLOCK_WRITER:
        return f"rwlock: {tid_held(tid, site, 'written')}"
    return f"rwlock: {held(noted_holders(int(lock.address or 0)), 'read') if word & RWLOCK_READERS else 'free'}"


def pthread_spinlock_describe(lock: gdb.Value) -> str:
    return f"spinlock: {held(noted_holders(int(lock.address or 0))) if int(lock) else 'free'}"


def with_waiters(describe: Callable[[gdb.Value], str]) -> Callable[[gdb.Value], str]:
    return lambda value: describe(value) + waiting(address_waiters(int(value.address)) if value.address else [])


def pthread_condition_describe(condition: gdb.Value) -> str:
    return "condition variable: " + (with_waiters(lambda _: "")(condition)[2:] or "nobody waits")


KERNEL_TYPES: dict[str, Callable[[gdb.Value], str]] = {
    "spinlock": spinlock_describe,
    "sleeplock": sleeplock_describe,
    "semaphore": semaphore_describe,
    "condvar": lambda condvar: queue_describe("condition variable", condvar, condvar["waiters"]),
    "rwlock": rwlock_describe,
    "waitqueue": lambda queue: queue_describe("wait queue", queue, queue),
    "object": object_describe,
}
PROGRAM_TYPES: dict[str, Callable[[gdb.Value], str]] = {
    "pthread_mutex_t": with_waiters(pthread_mutex_describe),
    "pthread_cond_t": pthread_condition_describe,
    "pthread_rwlock_t": with_waiters(pthread_rwlock_describe),
    "pthread_spinlock_t": with_waiters(pthread_spinlock_describe),
    "pthread_barrier_t": with_waiters(lambda value: "barrier: {2} of {1} have arrived".format(*words_of(value))),
    "pthread_once_t": with_waiters(lambda value: f"once flag: {ONCE_STATES[int(value) % len(ONCE_STATES)]}"),
    "sem_t": with_waiters(lambda value: f"semaphore: value {words_of(value)[0] & SEMAPHORE_UNITS}"),
    "lk_handle": handle_describe,
}


def describer_find(value_type: gdb.Type) -> Callable[[gdb.Value], str] | None:
    while value_type.code == gdb.TYPE_CODE_TYPEDEF:
        if value_type.name in PROGRAM_TYPES:
            return PROGRAM_TYPES[value_type.name]
        value_type = value_type.target()
    is_kernels = value_type.code == gdb.TYPE_CODE_STRUCT and value_type.objfile == kernel_file()
    return KERNEL_TYPES.get(value_type.tag) if is_kernels else None


class Printer:
    def __init__(self, text: str) -> None:
        self._text = text

    def to_string(self) -> str:
        return self._text


def printer_find(value: gdb.Value) -> Printer | None:
    """Memory that holds no such object yet gets GDB's plain form."""
    describe = describer_find(value.type)
    try:
        return Printer(f"<{describe(value)}>") if describe else None
    except gdb.error:
        return None
