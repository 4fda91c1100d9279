"""The `lk` commands that set the machine going. Each function's docstring is its help."""
from __future__ import annotations

import re
from typing import Callable, Iterable

import gdb

from .kernel import (USER_START, gdb_threads, kernel_file, kernel_variable, pointer, program_file, text_of,
                     users_frame, words_at)
from .printers import describer_find, handle_object
from .threads import objects_all, thread_name

KERNEL_OPERATIONS = {
    "spinlock": ("spinlock_acquire", "spinlock_try_acquire", "spinlock_release"),
    "program_spinlock": ("program_spinlock_acquire", "program_spinlock_release"),
    "sleeplock": ("sleeplock_acquire_until", "sleeplock_release"),
    "semaphore": ("semaphore_wait_until", "semaphore_post"),
    "condvar": ("condvar_wait_until", "condvar_signal", "condvar_broadcast"),
    "rwlock": ("rwlock_read_until", "rwlock_write_until", "rwlock_release"),
    "waitqueue": ("waitqueue_sleep", "waitqueue_wake_one", "waitqueue_wake_all"),
}
PROGRAM_OPERATIONS = [f"{kind}_{operation}" for kind, operations in {
    "pthread_mutex": "lock trylock timedlock clocklock unlock",
    "pthread_cond": "wait timedwait clockwait signal broadcast",
    "pthread_rwlock": "rdlock tryrdlock timedrdlock wrlock trywrlock timedwrlock unlock",
    "pthread_spin": "lock trylock unlock",
    "pthread_barrier": "wait",
    "pthread": "once",
    "sem": "wait trywait timedwait clockwait post",
}.items() for operation in operations.split()]

watched: dict[int, str] = {}  # the object of each breakpoint that `lk break` has set


class Trap(gdb.Breakpoint):
    """A hidden breakpoint on the first instruction of a function, where the arguments are still on top of the stack."""

    def __init__(self, address: int, should_stop: Callable[[], bool]) -> None:
        super().__init__(f"*{address:#x}", internal=True)
        self.silent = True
        self._should_stop = should_stop

    def stop(self) -> bool:
        return self._should_stop()


def function_addresses(file: gdb.Objfile, functions: Iterable[str]) -> list[int]:
    symbols = (file.lookup_global_symbol(name) for name in functions)
    return [address for symbol in symbols if symbol and (address := int(symbol.value().address))]


def run_to(traps: list[gdb.Breakpoint], command: str = "continue") -> bool:
    """Returns whether one of the traps was what stopped the machine. They are gone afterwards."""
    reached: list[gdb.Breakpoint] = []

    def note(event: gdb.StopEvent) -> None:
        reached.extend(trap for trap in getattr(event, "breakpoints", []) if trap in traps)

    gdb.events.stop.connect(note)
    try:
        gdb.execute(command)
    finally:
        gdb.events.stop.disconnect(note)
        for trap in traps:
            trap.delete()
    return bool(reached)


def into(argument: str) -> None:
    """Run this thread into the kernel's primitive that it calls next, such as the semaphore behind lk_sem_wait.
    Usage: lk into
    For a pthread object, that is where the thread sleeps on it or wakes a sleeper. `lk out` comes back."""
    gdb_threads()
    kinds = ("program_spinlock", "sleeplock", "semaphore", "condvar", "rwlock")
    functions = [name for kind in kinds for name in KERNEL_OPERATIONS[kind]]

    def is_programs_object() -> bool:
        address = first_argument()
        return any(0 <= address - int(found) < found.type.target().sizeof for found in objects_all())

    traps = [Trap(address, is_programs_object) for address in function_addresses(kernel_file(), functions)]
    traps += [Trap(address, lambda: True)
              for address in function_addresses(kernel_file(), ("address_wait", "address_wake"))]
    if run_to(list(traps), "with scheduler-locking on -- continue"):
        prologue_pass()


def prologue_pass() -> None:
    """Goes from a function's first instruction to its first line, where its arguments can be shown."""
    function = gdb.newest_frame().function()
    start = gdb.newest_frame().pc()
    lines = [entry.pc for entry in function.symtab.linetable() if start < entry.pc < gdb.block_for_pc(start).end]
    if lines and "kernel/sync/" in function.symtab.filename:
        run_to([Trap(min(lines), lambda: True)], "with scheduler-locking on -- continue")
    gdb.execute("frame")


def out(argument: str) -> None:
    """Run this thread until it is back in the program's own code, out of the kernel and the C library.
    Usage: lk out"""
    gdb_threads()
    frame = users_frame()
    if frame is None:
        raise gdb.GdbError("This thread has none of the program's code on its stack.")
    if frame.level() == 0:
        raise gdb.GdbError("This thread is in the program's own code already.")
    if run_to([Trap(frame.pc(), lambda: True)], "with scheduler-locking on -- continue"):
        gdb.execute("frame")


def up(argument: str) -> None:
    """Select the newest frame of this thread that runs the program's own code.
    Usage: lk up"""
    frame = users_frame()
    if frame is None:
        raise gdb.GdbError("This thread has none of the program's code on its stack.")
    frame.select()
    gdb.execute("frame")


def switch(argument: str) -> None:
    """Run to the next context switch, and say who leaves and who arrives.
    Usage: lk switch [all]
    Without `all`, a switch between two threads of the kernel, such as monitor and idle, does not count."""
    gdb_threads()
    cpus = kernel_variable("cpus")

    def parties() -> tuple[gdb.Value, gdb.Value]:
        """context_switch gets the thread that leaves in eax, and its CPU already points at the one that arrives."""
        leaving = pointer(int(gdb.newest_frame().read_register("eax")) % 2**32, "thread")
        return leaving, (leaving["cpu"] if leaving else cpus[0])["thread"]

    def counts() -> bool:
        return bool(parties()[0]) and (argument == "all" or any(thread["task"] for thread in parties()))

    entry = int(gdb.parse_and_eval("&context_switch"))
    if run_to([Trap(entry, counts)]):
        leaving, arriving = parties()
        why = {"THREAD_BLOCKED": "blocks", "THREAD_DEAD": "has ended"}.get(str(leaving["state"]), "is still ready")
        gdb.write(f"Context switch on CPU {int(leaving['cpu']['index'])}: {thread_name(leaving)} {why}, "
                  f"and {thread_name(arriving)} runs.\n")
        (users_frame() or gdb.newest_frame()).select()
        gdb.execute("frame")


def first_argument() -> int:
    return words_at(int(gdb.newest_frame().read_register("esp")) + 4, 1)[0]


def object_resolve(expression: str) -> tuple[int, list[int]]:
    """The address of the primitive that the user means, and the functions that operate on its kind."""
    found = next((found for found in objects_all() if text_of(found["name"]) == expression.strip('"')), None)
    if found is None:
        value = gdb.parse_and_eval(expression)
        if value.type.strip_typedefs().code == gdb.TYPE_CODE_PTR:
            value = value.dereference()
        is_handle = value.type.strip_typedefs().code == gdb.TYPE_CODE_INT and "pthread" not in str(value.type)
        found = handle_object(int(value)) if is_handle else None
    if found is not None:
        value = found[str(found["kind"]).replace("OBJECT_", "").lower()]
    tag = value.type.strip_typedefs().tag
    if value.address and int(value.address) < USER_START and tag in KERNEL_OPERATIONS:
        return int(value.address), function_addresses(kernel_file(), KERNEL_OPERATIONS[tag])
    if not value.address or not describer_find(value.type) or "lk_handle" in str(value.type):
        raise gdb.GdbError(f"`{expression}` is not a lock, semaphore or condition variable. `lk locks` lists those.")
    return int(value.address), function_addresses(program_file(), PROGRAM_OPERATIONS)


def object_break(argument: str) -> None:
    """Stop at every operation on one lock, semaphore, condition variable or barrier.
    Usage: lk break OBJECT
    OBJECT is an expression such as accounts[0].lock, a handle of <latchkey.h>, or the name given to one.
    It sets ordinary breakpoints, which `delete` removes."""
    if not argument:
        raise gdb.GdbError("Name an object. `lk locks` lists them.")
    gdb_threads()
    address, functions = object_resolve(argument)
    numbers = []
    for function in functions:
        gdb.execute(f"break *{function:#x} if *(unsigned *)($esp + 4) == {address:#x}", to_string=True)
        point = gdb.breakpoints()[-1]
        watched[point.number] = argument
        point.silent = True
        numbers.append(point.number)
    if not numbers:
        raise gdb.GdbError(f"The program calls nothing that operates on `{argument}`.")
    gdb.write(f"Breakpoints {numbers[0]}-{numbers[-1]} stop at each operation on {argument}.\n")


def operation_announce(point: gdb.Breakpoint) -> None:
    function = re.sub(r"^__libc_", "", gdb.newest_frame().name() or "?")
    gdb.write(f'\nThread {gdb.selected_thread().num} "{gdb.selected_thread().name}" calls {function} '
              f"on {watched[point.number]}.\n")
