"""Names the kernel's threads, and works out what each one waits for and who is in its way."""
from __future__ import annotations

from typing import NamedTuple

import gdb

from .kernel import USER_START, kernel_type, kernel_variable, members, pointer, text_of, words_at

NO_DEADLINE = 2**64 - 2


class Wait(NamedTuple):
    words: str  # with {} where the object's name goes
    address: int  # of the object in the program, or 0
    name: str  # of an object that has no such address
    holders: list[gdb.Value]  # the threads that keep it waiting


def threads_all() -> list[gdb.Value]:
    return members(kernel_variable("all_threads"), "thread", "all_link")


def program_threads() -> list[gdb.Value]:
    return [thread for thread in threads_all() if thread["task"]]


def thread_name(thread: gdb.Value) -> str:
    """The name that the kernel's reports use."""
    if not thread["task"]:
        return text_of(thread["name"])
    identity, process = thread["task"]["identity"], thread["task"]["process"]
    name = "main"
    if identity["number"]:
        block = gdb.block_for_pc(int(identity["routine"]))
        while block and block.superblock and block.superblock.function:
            block = block.superblock
        name = f"{block.function.name if block and block.function else '?'}#{int(identity['number'])}"
    return name if process["pid"] == process["job"] else f"{name} of process {int(process['pid'])}"


def names(threads: list[gdb.Value]) -> str:
    return ", ".join(map(thread_name, threads))


def thread_state(thread: gdb.Value) -> str:
    """In a replay, a thread that only waits to be picked counts as ready."""
    state = str(thread["state"]).replace("THREAD_", "").lower()
    return "ready" if state == "blocked" and text_of(thread["waiting_on"]["name"]) == "its turn" else state


def threads_with_tid(tid: int) -> list[gdb.Value]:
    return [thread for thread in program_threads() if int(thread["task"]["identity"]["tid"]) == tid] if tid else []


def noted_holders(address: int) -> list[tuple[gdb.Value, int]]:
    """The threads that hold a pthread read lock, spinlock or once flag, each with where it took it."""
    notes = kernel_type("thread_notes").pointer()
    found = []
    for thread in program_threads():
        if thread["tls"]:
            locks = thread["tls"].cast(notes)["read_locks"]
            entries = (locks[index] for index in range(locks.type.range()[1] + 1))
            found += [(thread, int(entry["site"])) for entry in entries if int(entry["object"]) == address]
    return found


def object_holders(kernel_object: gdb.Value) -> list[tuple[gdb.Value, int]]:
    """The same for an object of <latchkey.h>."""
    tasks = [thread["task"] for thread in program_threads()]
    return [(task["thread"], int(task["holds"][index]["site"])) for task in tasks
            for index in range(int(task["hold_count"])) if task["holds"][index]["object"] == kernel_object]


def objects_all() -> list[gdb.Value]:
    return members(kernel_variable("objects"), "object", "link")


def address_waiters(address: int) -> list[gdb.Value]:
    """The threads that sleep on an object in the program's memory."""
    return [thread for thread in program_threads() if thread_state(thread) == "blocked"
            and thread["task"]["wait"]["kind"] and int(thread["task"]["wait"]["object"]) == address]


def queue_wait(queue: gdb.Value) -> Wait:
    """A wait that the thread's queue alone explains."""
    for kernel_object in objects_all():
        if 0 <= int(queue) - int(kernel_object) < kernel_object.type.target().sizeof:
            verb = "a signal on " if str(kernel_object["kind"]) == "OBJECT_CONDVAR" else ""
            holders = [thread for thread, _ in object_holders(kernel_object)]
            return Wait(f"waits for {verb}{{}}", 0, text_of(kernel_object["name"]), holders)
    lock = pointer(int(queue) - kernel_type("sleeplock")["waiters"].bitpos // 8, "sleeplock")
    holders = []
    for thread in threads_all():
        held = thread["held_locks"]
        while held and held != lock:
            held = held["next_held"]
        holders += [thread] if held else []
    return Wait("waits in the kernel for {}", 0, text_of(queue["name"]), holders)


def thread_wait(thread: gdb.Value) -> Wait | None:
    if thread_state(thread) != "blocked":
        return None
    wait = thread["task"]["wait"] if thread["task"] else None
    if wait is None or not wait["kind"] or not thread["wait_key"] or int(wait["object"]) < USER_START:
        plain = queue_wait(thread["waiting_on"])
        is_timed = int(thread["deadline"]) < NO_DEADLINE
        return Wait("sleeps", 0, "", []) if is_timed and "in the kernel" in plain.words and not plain.holders else plain
    kind, address = wait["kind"], int(wait["object"])
    holders = threads_with_tid(words_at(int(wait["holder"]), 1)[0]) if wait["holder"] else []
    holders += [holder for holder, _ in noted_holders(address)] if kind["is_held_by"] else []
    words = text_of(kind["before"]) + "{}" + (text_of(kind["after"]) if kind["after"] else "")
    if kind["after"]:  # a join
        return Wait(words, 0, names(holders) or "a thread", holders)
    return Wait(words, address, "", holders)


def cycle_find(waits: dict[int, Wait]) -> list[int]:
    """Threads, by address, each of which waits for the next and the last for the first; empty if there are none."""
    finished: set[int] = set()
    for start in waits:
        path = [start]
        while path:
            holders = map(int, waits[path[-1]].holders)
            following = next((holder for holder in holders if holder in waits and holder not in finished), None)
            if following is None:
                finished.add(path.pop())
            elif following in path:
                return path[path.index(following):]
            else:
                path.append(following)
    return []
