"""Moves one thread by moving the whole machine: steps that pass over interrupts and context switches, both ways."""
from __future__ import annotations

from typing import Callable, NamedTuple

from .stub import Halt
from .threads import SYSCALL_VECTOR, USER_START, Thread, Threads

SIGNAL_NONE, SIGNAL_INTERRUPT, SIGNAL_TRAP = 0, 2, 5
SYSENTER, SYSEXIT, INT_SYSCALL, IRET, HLT = b"\x0f\x34", b"\x0f\x35", b"\xcd\x80", b"\xcf", b"\xf4"
STEP_ATTEMPTS = 4
SYSCALL_LENGTH = 2
HEAD_START = 24  # instructions out of a handler, since on a busy host the next tick is due before the machine restarts


class Stop(Exception):
    """Something for GDB to hear of. It ends the move that was under way."""

    def __init__(self, thread: Thread, signal: int = SIGNAL_TRAP, reason: str = "", message: str = "",
                 shows_program: bool = False, is_before_access: bool = False) -> None:
        super().__init__()
        self.thread, self.signal = thread, signal
        self.reason = reason  # for the stop packet
        self.message = message  # for the user
        self.shows_program = shows_program  # whether to show the thread as it was when it left ring 3
        self.is_after_access = "watch" in reason and not is_before_access


class Place(NamedTuple):
    """Where a thread is expected."""
    thread: Thread
    eip: int
    esp: int | None = None


class Watchpoint(NamedTuple):
    kind: str  # as a stop packet names it
    address: int
    size: int


class Control:
    def __init__(self, threads: Threads, first: Thread) -> None:
        self.threads, self.stub = threads, threads.stub
        self.breakpoints: set[int] = set()  # GDB's
        self.watchpoints: list[Watchpoint] = []
        # Ours, forwards and backwards. Each is called with the CPU that got there, and may raise Stop.
        self.traps: dict[int, Callable[[int], None]] = {}
        self.backward_traps: dict[int, Callable[[int], None]] = {}
        self.followed: Thread | None = None  # if set, other threads and handlers pass GDB's breakpoints
        self.enters_system_calls = True
        self.last = Stop(first)
        self._stepped: set[int] = set()

    def saved_registers(self, thread: Thread) -> dict[str, int] | None:
        """The registers to show for a thread, or None if they are those of its CPU.

        A preempted thread is shown in its own code and not in the timer's handler, unless GDB stopped it there.
        """
        cpu = self.threads.cpu_of(thread)
        if thread == self.last.thread and self.last.shows_program and self.threads.is_program(thread):
            if cpu is None or self.stub.registers(cpu)["eip"] < USER_START:
                return self.threads.user_frame(thread)
        is_stopped_by_gdb = thread == self.last.thread and self.last.signal == SIGNAL_TRAP and cpu is not None
        if not is_stopped_by_gdb and self.threads.is_interrupted_in_ring_3(thread):
            return self.threads.user_frame(thread)
        return self.threads.kernel_registers(thread) if cpu is None else None

    def _shown_registers(self, thread: Thread) -> dict[str, int]:
        return self.saved_registers(thread) or self.stub.registers(self.threads.cpu_of(thread) or 0)

    def eip(self, cpu: int) -> int:
        return self.stub.registers(cpu)["eip"]

    def _opcode(self, thread: Thread, eip: int) -> bytes:
        return self.threads.read(thread, eip, 2)

    def _move(self, packet: str) -> Halt:
        halt = self.stub.move(packet)
        if halt.watch:
            raise Stop(self.threads.on_cpu(halt.cpu), reason=halt.watch)
        if self.stub.is_interrupted:
            raise Stop(self.most_interesting(), SIGNAL_INTERRUPT)
        return halt

    def most_interesting(self) -> Thread:
        """The thread to show when the machine stops for no thread's sake."""
        programs = [thread for thread in self.threads.all() if self.threads.is_program(thread)]
        running = [self.threads.on_cpu(cpu) for cpu in range(self.threads.cpu_count)]
        preferred = [self.followed, *running, self.last.thread]
        return next((thread for thread in preferred if thread and thread in programs), (programs or running)[0])

    def run(self, place: Place | None = None, backwards: bool = False) -> int:
        """Runs the machine until a thread is at `place`, and returns its CPU. Raises Stop for anything else."""
        depth = self.threads.trap_depth(self._shown_registers(self.followed)) if self.followed else 0
        wanted = {*self.breakpoints, *([place.eip] if place else [])}
        always = {*(self.backward_traps if backwards else self.traps), *filter(self._is_on_stack, wanted)}
        always |= {self.threads.symbol("task_exit")} if self.followed and not backwards else set()
        may_detour = self.followed is not None and (place is None or place.thread == self.followed)
        detour: int | None = None
        while True:
            self.stub.breakpoints_set(always | (wanted if detour is None else {detour}))
            cpu = self._move("bc" if backwards else "vCont;c").cpu
            if backwards and self.eip(cpu) not in always | wanted:
                self._access_undo()
            if self._has_arrived(cpu, place, depth, backwards):
                return cpu
            if backwards:
                continue
            is_leaving_trap = self.eip(cpu) == detour == self.threads.symbol("trap_resume")
            # A step passes a breakpoint, and takes no interrupt.
            for _ in range(HEAD_START if is_leaving_trap else 1):
                self._move(f"vCont;s:{cpu + 1:x}")
                if self._has_arrived(cpu, place, depth, backwards):
                    return cpu
                if self._opcode(self.last.thread, self.eip(cpu)).startswith(HLT):
                    break
            detour = self._return_address(depth) if may_detour else None

    def _has_arrived(self, cpu: int, place: Place | None, depth: int, backwards: bool) -> bool:
        """Whether the CPU is at `place`. Raises Stop if it is somewhere else that GDB must hear of."""
        thread, registers = self.threads.on_cpu(cpu), self.stub.registers(cpu)
        eip = registers["eip"]
        if place and (thread, eip) == place[:2] and place.esp in (None, registers["esp"]):
            return True
        # A handler runs on the stack of the thread that it interrupts, and calls the same locks.
        is_followed = thread == self.followed and self.threads.trap_depth(registers) <= depth
        if eip in self.breakpoints and (self.followed is None or is_followed or self._is_on_stack(eip)):
            raise Stop(thread, reason="swbreak:;")
        traps = self.backward_traps if backwards else self.traps
        if eip in traps:
            traps[eip](cpu)
        if is_followed and eip == self.threads.symbol("task_exit"):
            raise Stop(thread, SIGNAL_NONE, message=f"{self.threads.name(thread)} ends here; `continue` goes on.\n")
        return False

    def _return_address(self, depth: int) -> int | None:
        """An instruction on the followed thread's way back, if it is off the CPU or in a handler.

        No other breakpoint matters until then. Nor may one stay where the handler goes: stopping there can take longer
        than a tick, and the thread would never get out.
        """
        assert self.followed
        cpu = self.threads.cpu_of(self.followed)
        if cpu is None:
            return self.threads.kernel_registers(self.followed)["eip"]
        is_in_handler = self.threads.trap_depth(self.stub.registers(cpu)) > depth
        return self.threads.symbol("trap_resume") if is_in_handler else None

    def _access_undo(self) -> None:
        """Going backwards, QEMU stops after a watched access, and does not say so. GDB expects to be before it."""
        if not self.watchpoints:
            raise Stop(self.threads.on_cpu(0), reason="replaylog:begin;")
        thread = self.threads.on_cpu(0)
        values = {point: self.threads.read(thread, point.address, point.size) for point in self.watchpoints}
        self._move("bs")
        point = max(values, key=lambda point: self.threads.read(thread, point.address, point.size) != values[point])
        raise Stop(thread, reason=f"{point.kind}:{point.address:x};", is_before_access=True)

    def _is_on_stack(self, eip: int) -> bool:
        """A function that GDB has called returns to a breakpoint there, which no thread can pass."""
        return eip >= USER_START and self.threads.program.function(eip) is None

    def resume(self) -> None:
        """Runs until there is a Stop."""
        self._stepped.clear()
        self.run()

    def advance(self, *addresses: int) -> None:
        """Before GDB is there: runs until any thread is at one of the addresses, or until a trap stops the machine."""
        self.breakpoints = set(addresses)
        try:
            self.resume()
        except Stop as stop:
            self.last = Stop(stop.thread, shows_program=stop.shows_program)
        self.breakpoints = set()

    def rewind(self) -> None:
        """Runs backwards until there is a Stop."""
        self._beginning_check()
        if self.last.is_after_access and self.watchpoints:
            self._access_undo()
        self.run(backwards=True)

    def _beginning_check(self) -> None:
        if self.eip(0) in self.backward_traps:
            self.backward_traps[self.eip(0)](0)

    def _bring_to_cpu(self, thread: Thread) -> int:
        """Runs the machine until the thread really is where GDB was told that it is."""
        saved = self.saved_registers(thread)
        cpu = self.threads.cpu_of(thread)
        return cpu if saved is None and cpu is not None else self.run(Place(thread, (saved or {})["eip"]))

    def _instruction_step(self, thread: Thread, cpu: int) -> int:
        registers = self.stub.registers(cpu)
        here = Place(thread, registers["eip"], registers["esp"])
        if here.eip in self._stepped:
            # A single step holds back interrupts and the other CPUs, and this loop may be waiting for one of them.
            self._stepped.clear()
            cpu = self.run(here)
        self._stepped.add(here.eip)
        opcode = self._opcode(thread, here.eip)
        if opcode.startswith(HLT) and here.eip < USER_START:
            return self.run(Place(thread, here.eip + len(HLT)))
        if opcode in (SYSENTER, INT_SYSCALL) and not self.enters_system_calls:
            return self.run(here._replace(eip=here.eip + SYSCALL_LENGTH))
        while True:
            self._step_once(cpu)
            if opcode == INT_SYSCALL or not self._is_at_vector(cpu, here.eip):
                break
            cpu = self.run(here)  # an interrupt or a page fault came first, and the instruction is still to do
        if thread.address and self.threads.on_cpu(cpu) != thread:
            return self.run(Place(thread, self.eip(cpu)))
        return cpu

    def _step_once(self, cpu: int) -> None:
        """QEMU may report a step in which nothing ran, and GDB would then meet the same breakpoint again.

        A jump to itself looks the same, so this does not insist for ever.
        """
        before = dict(self.stub.registers(cpu))
        for _ in range(STEP_ATTEMPTS):
            self._move(f"vCont;s:{cpu + 1:x}")
            if self.stub.registers(cpu) != before:
                return

    def _is_at_vector(self, cpu: int, previous_eip: int) -> bool:
        stubs = range(self.threads.symbol("trap_stubs"), self.threads.symbol("trap_entry"))
        return self.eip(cpu) in stubs and previous_eip not in stubs

    def step(self, thread: Thread, within: range = range(0)) -> None:
        """Runs one instruction of the thread, and more while it stays within a range. Ends with a Stop."""
        self.followed = thread
        cpu = self._bring_to_cpu(thread)
        while True:
            if self.eip(cpu) in self.traps and self.last.signal == SIGNAL_TRAP:
                self.traps[self.eip(cpu)](cpu)
            cpu = self._instruction_step(thread, cpu)
            if self.eip(cpu) not in within or self.eip(cpu) in self.breakpoints:
                raise Stop(self.threads.on_cpu(cpu))

    def step_back(self, thread: Thread) -> None:
        """Undoes one instruction of the thread, in a replay, which has one CPU. Ends with a Stop."""
        self.followed = thread
        saved = self.saved_registers(thread)
        self._beginning_check()
        if saved is None:
            self._move("bs")
        while saved is not None or self._has_trap_to_undo(thread):
            saved = saved or self._trap_frame_here(thread)
            self._rewind_to(thread, saved)
            saved = None
        raise Stop(self.threads.on_cpu(0))

    def _has_trap_to_undo(self, thread: Thread) -> bool:
        """Whether the step back has landed on the way out of a trap."""
        opcode = self._opcode(thread, self.eip(0))
        return self.eip(0) < USER_START and (opcode.startswith(IRET) or
                                             (opcode == SYSEXIT and not self.enters_system_calls))

    def _trap_frame_here(self, thread: Thread) -> dict[str, int]:
        if self._opcode(thread, self.eip(0)) == SYSEXIT:
            return self.threads.user_frame(thread)
        return {"eip": self.stub.word(self.stub.registers(0)["esp"])}

    def _rewind_to(self, thread: Thread, saved: dict[str, int]) -> None:
        """Goes back to the instruction that the thread ran last before it had these registers."""
        if saved.get("vector") == SYSCALL_VECTOR:
            self.run(Place(thread, saved["eip"] - SYSCALL_LENGTH), backwards=True)
            return
        if "vector" in saved or "esp" not in saved:
            # An interrupt is taken before a breakpoint is noticed, so look for the way into the handler.
            self._rewind_to_trap(thread, saved["eip"])
        else:
            self.run(Place(thread, self.threads.symbol("context_switch")), backwards=True)
        self._move("bs")

    def _rewind_to_trap(self, thread: Thread, eip: int) -> None:
        """Goes back to the first instruction of the handler that interrupted the thread at `eip`."""
        above_vector_and_error = 8
        while True:
            self.run(Place(thread, self.threads.symbol("trap_entry")), backwards=True)
            if self.stub.word(self.stub.registers(0)["esp"] + above_vector_and_error) == eip:
                break
        self._move("bs")
        while self._is_at_vector(0, 0):
            self._move("bs")
