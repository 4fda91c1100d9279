"""Registers the commands, printers and hooks with GDB, and attaches it to the machine."""
from __future__ import annotations

import inspect
from typing import Callable

import gdb

from . import listings, motion
from .frames import FrameFilter
from .kernel import kernel_type, users_frame
from .printers import printer_find

SETTINGS = (
    "scheduler-locking step",  # to the relay: while one thread is stepped, the others pass breakpoints by
    "print thread-events off",
    "pagination off",
)
# `step` passes over the C library, apart from its threads and locks, and over the kernel's bookkeeping.
# Nothing that is inlined on the way to a primitive may be listed: from such a function, GDB's `step` acts as `next`.
SKIPPED_FILES = (
    "lib/libc/stdio/*", "lib/libc/stdlib/*", "lib/libc/string/*", "lib/libc/math/*", "lib/libc/time/*",
    "lib/libc/system/*", "lib/base/*.c", "kernel/check/*", "kernel/mm/user_copy.S", "kernel/proc/handle.c",
)
SKIPPED_FUNCTIONS = "^__tsan_"
STEP_COMMANDS = {"step": "enter", "stepi": "enter", "next": "pass", "nexti": "pass", "until": "pass",
                 "reverse-step": "enter", "reverse-stepi": "enter", "reverse-next": "pass", "reverse-nexti": "pass"}
HOOKS = {"finish": "finish_begin()", "continue": "finish_end()",
         **{command: f"system_calls_choose({manner!r})" for command, manner in STEP_COMMANDS.items()}}

is_finishing = False


class Command(gdb.Command):
    def __init__(self, name: str, action: Callable[[str], None], kind: int = gdb.COMMAND_USER) -> None:
        self.__doc__ = inspect.getdoc(action)
        self._action = action
        super().__init__(name, kind, gdb.COMPLETE_EXPRESSION, name == "lk")

    def invoke(self, argument: str, from_tty: bool) -> None:
        try:
            self._action(argument.strip())
        except gdb.error as error:
            raise gdb.GdbError(str(error)) from None


def overview(argument: str) -> None:
    """Latchkey's commands for threads, locks and the scheduler.
    GDB's own `info threads`, `thread`, `step`, `next`, `finish` and `bt` work on Latchkey's threads too."""
    if argument:
        raise gdb.GdbError(f"There is no `lk {argument}`. `help lk` lists the commands.")
    gdb.execute("help lk")


def run_instead(argument: str) -> None:
    """Continue. The machine is started already, and starting over takes a new `latchkey debug`."""
    if gdb.selected_thread() is None:
        raise gdb.GdbError("The machine is off. To start over, leave GDB and run `latchkey debug` again.")
    gdb.write("The machine is started already; continuing.\n")
    gdb.execute("continue")


def system_calls_choose(manner: str) -> None:
    """Tells the relay whether a step goes into a system call. GDB itself takes a trap for no call at all."""
    if gdb.selected_thread() is not None:
        gdb.execute(f"monitor system-calls {manner}")


def finish_begin() -> None:
    """Has `finish` stay in its thread as a step does. That lasts until the next stop or `continue`."""
    global is_finishing
    if gdb.parameter("scheduler-locking") == "step":
        gdb.execute("set scheduler-locking on")
        is_finishing = True


def finish_end(*_: gdb.StopEvent) -> None:
    global is_finishing
    if is_finishing and gdb.selected_thread() is not None:
        gdb.execute("set scheduler-locking step")
    is_finishing = False


def stop_explain(event: gdb.StopEvent) -> None:
    """After a stop in the kernel or the C library that the user did not ask for, shows the program's own line."""
    hit = getattr(event, "breakpoints", [])
    points = [point for point in hit if point.is_valid() and point.number in motion.watched]
    if points:
        motion.operation_announce(points[0])
    if points or isinstance(event, gdb.SignalEvent):
        frame = users_frame()
        if frame is not None and frame.level() > 0:
            motion.up("")


def registers_forget(event: gdb.StopEvent) -> None:
    """GDB believes that a step leaves the other threads where they were, and here they run on."""
    gdb.execute("maintenance flush register-cache", to_string=True)


def attach(start: str, folder: str) -> None:
    """Connects to the relay in `folder`, and goes to where the session starts."""
    gdb.execute(f"add-symbol-file {folder}/program", to_string=True)
    for structure in ("thread", "task", "process", "cpu", "object", "waitqueue", "sleeplock", "spinlock", "module"):
        kernel_type(structure)  # of two structures with one name, GDB prefers one that it has read already
    gdb.execute(f"with suppress-cli-notifications on -- target remote {folder}/relay", to_string=True)
    for setting in SETTINGS:
        gdb.execute(f"set {setting}")
    gdb.write("`help lk` lists Latchkey's commands.\n")
    if start in ("main", "no failure"):
        gdb.execute("advance main")
    elif start in ("kernel", "entry"):
        gdb.execute("frame")
    else:
        gdb.write("The replay stands at the failure. `watch`, `reverse-continue` and `reverse-stepi` lead back.\n")
        (users_frame() or gdb.newest_frame()).select()
        gdb.execute("frame")


def extension_install() -> None:
    Command("lk", overview)
    for name, action in {
        "threads": listings.threads_list, "bt": listings.backtrace_show, "locks": listings.locks_list,
        "runqueue": listings.queue_list, "cycle": listings.cycle_show, "into": motion.into, "out": motion.out,
        "up": motion.up, "switch": motion.switch, "break": motion.object_break,
    }.items():
        Command(f"lk {name}", action)
    Command("run", run_instead, gdb.COMMAND_RUNNING)
    for command, call in HOOKS.items():
        gdb.execute(f"define hook-{command}\npython {__name__}.{call}\nend")
    for pattern in SKIPPED_FILES:
        gdb.execute(f"skip -gfile {pattern}", to_string=True)
    gdb.execute(f"skip -rfunction {SKIPPED_FUNCTIONS}", to_string=True)
    gdb.pretty_printers.append(printer_find)
    gdb.frame_filters[FrameFilter.name] = FrameFilter()
    for listener in (finish_end, registers_forget, stop_explain):
        gdb.events.stop.connect(listener)
