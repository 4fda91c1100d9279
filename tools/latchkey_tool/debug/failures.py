"""Stops the machine where a program fails, before the kernel clears the evidence away."""
from __future__ import annotations

from typing import Callable

from .control import Control, Place, Stop
from .threads import Thread

SIGNAL_ABORT, SIGNAL_STOP = 6, 17
GDB_SIGNALS = {7: 10, 10: 30, 12: 31}  # where GDB's numbers differ from Linux's: SIGBUS, SIGUSR1 and SIGUSR2


def argument(control: Control, cpu: int, index: int) -> int:
    """An argument of the function whose first instruction the CPU is at. -1 gives the return address."""
    return control.stub.word(control.stub.registers(cpu)["esp"] + 4 * (index + 1))


def trap_once(control: Control, function: str, stop_make: Callable[[int], Stop]) -> None:
    address = control.threads.symbol(function)

    def trap(cpu: int) -> None:
        del control.traps[address]
        raise stop_make(cpu)
    control.traps[address] = trap


def live_failures_watch(control: Control) -> None:
    def crash(cpu: int) -> Stop:
        signal = argument(control, cpu, 0)
        return Stop(control.threads.on_cpu(cpu), GDB_SIGNALS.get(signal, signal), shows_program=True)

    def report_finish(cpu: int) -> None:
        control.run(Place(control.threads.on_cpu(cpu), argument(control, cpu, -1)))

    def deadlock(cpu: int) -> Stop:
        report_finish(cpu)
        first = next(filter(control.threads.is_program, control.threads.all()))
        return Stop(control.followed or first, SIGNAL_STOP, message="Stopped at the deadlock. Try `lk threads`.\n")

    def panic(cpu: int) -> Stop:
        return Stop(control.threads.on_cpu(cpu), SIGNAL_ABORT, message="The kernel panics. `continue` prints why.\n")

    trap_once(control, "fault_end_program", crash)
    trap_once(control, "report_deadlock", deadlock)
    trap_once(control, "panic", panic)
    trap_once(control, "panic_at", panic)


def history_bound(control: Control, start: int, is_race: bool) -> None:
    """Confines a replay to the time from `start`, where it stands now, to its failure or its end."""
    def culprit(cpu: int) -> Thread:
        thread = control.threads.on_cpu(cpu)
        return thread if control.threads.is_program(thread) else control.most_interesting()

    def end(cpu: int) -> None:
        raise Stop(culprit(cpu), reason="replaylog:end;", shows_program=True)

    def beginning(cpu: int) -> None:
        raise Stop(control.threads.on_cpu(cpu), reason="replaylog:begin;")

    control.backward_traps[start] = beginning
    for function in ("run_end", "explore_failed", "power_off", *(["explain_race"] if is_race else [])):
        control.traps[control.threads.symbol(function)] = end
