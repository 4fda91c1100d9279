"""Makes backtraces say what each trap was, and end where the thread began."""
from __future__ import annotations

from typing import Iterator

import gdb
from gdb.FrameDecorator import FrameDecorator

from .kernel import kernel_type, pointer

FIRST_FUNCTIONS = ("main", "thread_entry", "thread_begin", "_start", "kernel_main")
TRAPS = {7: "first use of the FPU", 14: "page fault", 32: "timer interrupt", 33: "keyboard interrupt",
         36: "serial interrupt", 48: "timer interrupt", 128: "system call"}
FIRST_INTERRUPT = 32


def trap_name(frame: gdb.Frame) -> str:
    if frame.name() == "sysenter_entry":
        return "system call"
    if frame.newer() is None:
        return "trap"
    # The entry code has just passed the address of the trap frame to C.
    argument = frame.read_register("esp").cast(kernel_type("trap_frame").pointer().pointer())
    vector = int(pointer(int(argument.dereference()), "trap_frame")["vector"])
    return TRAPS.get(vector, f"{'interrupt' if vector >= FIRST_INTERRUPT else 'exception'} {vector}")


class TrapFrame(FrameDecorator):
    """GDB would call it `<signal handler called>`."""

    def function(self) -> str:
        frame = self.inferior_frame()
        return f"{frame.name()} <{trap_name(frame)}>"


class FrameFilter:
    name = "latchkey"
    priority = 100
    enabled = True

    def filter(self, decorators: Iterator[FrameDecorator]) -> Iterator[FrameDecorator]:
        for decorator in decorators:
            frame = decorator.inferior_frame()
            yield TrapFrame(decorator) if frame.type() == gdb.SIGTRAMP_FRAME else decorator
            if frame.name() in FIRST_FUNCTIONS:
                return
