"""The `lk` commands that show the state of the machine. Each function's docstring is its help."""
from __future__ import annotations

import gdb

from .census import Census, static_symbols
from .kernel import gdb_threads, kernel_file, kernel_variable, line_of, pointer, queued, selection_kept, users_frame
from .printers import describer_find, irqlock_describe, object_describe
from .threads import (Wait, cycle_find, names, objects_all, program_threads, thread_name, thread_state, thread_wait,
                      threads_all)


def table_print(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        gdb.write("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip() + "\n")


def wants_kernel(argument: str) -> bool:
    if argument not in ("", "all"):
        raise gdb.GdbError(f"The only argument is `all`, not `{argument}`.")
    return argument == "all" or not program_threads()


def cpus_running() -> list[gdb.Value]:
    return [kernel_variable("cpus")[index] for index in range(max(1, int(kernel_variable("cpu_count"))))]


def waits_of(threads: list[gdb.Value]) -> dict[int, Wait]:
    """By the thread's address. Each is read in its own thread's address space."""
    waits, listed = {}, gdb_threads()
    with selection_kept():
        for thread in threads:
            if int(thread) in listed:
                listed[int(thread)].switch()
            wait = thread_wait(thread)
            if wait:
                waits[int(thread)] = wait
    return waits


def wait_words(wait: Wait, census: Census) -> str:
    text = wait.words.format(census.name(wait.address) if wait.address else wait.name)
    return text + (f", held by {names(wait.holders)}" if wait.holders and wait.words.endswith("{}") else "")


def users_line(thread: gdb.InferiorThread | None) -> str:
    if thread is None:
        return ""
    with selection_kept():
        thread.switch()
        frame = users_frame()
        return line_of(frame.find_sal()) if frame else ""


def threads_list(argument: str) -> None:
    """List the threads, with the state and line of each and what it waits for.
    Usage: lk threads [all]
    With `all`, the kernel's own threads are listed too. The numbers are those of GDB's `thread` command."""
    listed = gdb_threads()
    threads = threads_all() if wants_kernel(argument) else program_threads()
    waits, census = waits_of(threads), Census()
    rows = [["", "Id", "Thread", "State", "Line", ""]]
    for thread in threads:
        own, state, wait = listed.get(int(thread)), thread_state(thread), waits.get(int(thread))
        doing = wait_words(wait, census) if wait else f"on CPU {int(thread['cpu']['index'])}" * (state == "running")
        rows.append(["*" * (own == gdb.selected_thread()), str(own.num) if own else "-", thread_name(thread), state,
                     users_line(own), doing])
    table_print(rows)


def locks_list(argument: str) -> None:
    """List the locks, semaphores and condition variables, with their holders and waiters.
    Usage: lk locks [all]
    With `all`, the kernel's own static locks and each CPU's cli/sti lock are listed too."""
    waits, census = waits_of(program_threads()), Census()
    unknown = {wait.address: census.name(wait.address) for wait in waits.values() if wait.address}
    values = list(census.objects.values())
    if wants_kernel(argument):
        values += [(symbol.name, symbol.value()) for symbol in static_symbols(kernel_file().filename)
                   if symbol.symtab.filename.startswith("kernel/")]
    rows = [[name, describe(value)] for name, value in values if (describe := describer_find(value.type))]
    rows += [[name, "waiting: " + names([pointer(key, "thread") for key in waits if waits[key].address == address])]
             for address, name in unknown.items() if address not in census.objects]
    rows += [[f"handle {int(found['handle'])}", object_describe(found.dereference())] for found in objects_all()]
    if wants_kernel(argument):
        rows += [[f"cpus[{index}]", irqlock_describe(cpu)] for index, cpu in enumerate(cpus_running())]
    table_print(rows or [["The program has no locks yet."]])


def queue_list(argument: str) -> None:
    """Show the thread on each CPU, and the run queue in the order that it will be served.
    Usage: lk runqueue"""
    gdb_threads()
    for index, cpu in enumerate(cpus_running()):
        gdb.write(f"CPU {index}: {thread_name(cpu['thread']) if cpu['thread'] else 'booting'}\n")
    ready = [thread_name(thread) + f" (priority {int(thread['priority'])})" * bool(thread["priority"])
             for thread in queued(kernel_variable("run_queue"))]
    gdb.write(f"run queue: {', '.join(ready) or 'empty'}\n")


def cycle_show(argument: str) -> None:
    """Show a cycle of threads that wait for each other, if there is one.
    Usage: lk cycle"""
    waits = waits_of(threads_all())
    cycle = cycle_find(waits)
    if not cycle:
        gdb.write("No threads wait for each other in a cycle.\n")
        return
    census, listed = Census(), gdb_threads()
    gdb.write("A thread waits for itself:\n" if len(cycle) == 1 else f"{len(cycle)} threads wait for each other:\n")
    table_print([["", thread_name(pointer(thread, "thread")), users_line(listed.get(thread)),
                  wait_words(waits[thread], census)] for thread in cycle])


def backtrace_show(argument: str) -> None:
    """Show the backtrace of any thread, asleep or not.
    Usage: lk bt [NAME | NUMBER | all]
    A name is as `lk threads` shows it; `worker` stands for worker#1, worker#2 and so on. The default is all."""
    threads = sorted(gdb_threads().values(), key=lambda thread: int(thread.num))
    chosen = [thread for thread in threads
              if argument in ("", "all", str(thread.num), thread.name, thread.name.partition("#")[0])]
    if not chosen:
        raise gdb.GdbError(f"GDB has no thread `{argument}`. It has: {', '.join(thread.name for thread in threads)}.")
    with selection_kept():
        for thread in chosen:
            thread.switch()
            gdb.write(f'Thread {thread.num} "{thread.name}":\n')
            gdb.execute("backtrace")
