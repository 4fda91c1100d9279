"""Reads the kernel's threads from a stopped machine: who they are, their registers and their memory."""
from __future__ import annotations

import struct
from typing import Iterator, NamedTuple

from ..errors import ToolError
from ..symbols import Symbols
from .stub import Stub

USER_START, USER_END = 0x40000000, 0xF0000000  # as in lib/abi/layout.h
SYSCALL_VECTOR = 0x80
PAGE_SIZE, TABLE_ENTRIES = 4096, 1024
ENTRY_PRESENT, ENTRY_USER = 1 << 0, 1 << 2
STACK_SLOT_SIZE = 4 * PAGE_SIZE
STATES = ("new", "ready", "running", "blocked", "dead")
THREAD_LIMIT = 1 << 16  # ends the walk of a list that a bug has made circular
STRUCTURES = ("cpu", "thread", "task", "task_identity", "process", "address_space", "context", "trap_frame")


class Thread(NamedTuple):
    id: int  # the kernel's; a CPU that is still booting counts as a thread with the id -1 - index
    address: int  # of its struct thread, or 0


class Threads:
    def __init__(self, stub: Stub, kernel: Symbols, program: Symbols, cpu_count: int) -> None:
        self.stub, self.kernel, self.program, self.cpu_count = stub, kernel, program, cpu_count
        self.layout = {name: kernel.debug_info.member_offsets(name) for name in STRUCTURES}

    def symbol(self, name: str) -> int:
        if name not in self.kernel.addresses:
            raise ToolError(f"the kernel has no symbol {name}, which the debugger needs")
        return self.kernel.addresses[name]

    def field(self, structure: str, address: int, member: str) -> int:
        return self.stub.word(address + self.layout[structure][member]) if address else 0

    def own(self, thread: Thread, member: str) -> int:
        return self.field("thread", thread.address, member)

    def _at(self, address: int) -> Thread:
        return Thread(self.field("thread", address, "id"), address)

    def all(self) -> Iterator[Thread]:
        link = self.stub.word(self.symbol("all_threads"))
        for _ in range(THREAD_LIMIT):
            if not link:
                break
            yield self._at(link - self.layout["thread"]["all_link"])
            link = self.stub.word(link)

    def on_cpu(self, cpu: int) -> Thread:
        """The thread whose registers the CPU has. In the middle of a switch, only the stack pointer tells."""
        address = self.field("cpu", self.symbol("cpus") + cpu * self.layout["cpu"][""], "thread")
        if not address:
            return Thread(-1 - cpu, 0)
        current, esp = self._at(address), self.stub.registers(cpu)["esp"]
        if esp < USER_END or self._owns_stack(current, esp):
            return current
        return next((thread for thread in self.all() if self._owns_stack(thread, esp)), current)

    def _owns_stack(self, thread: Thread, esp: int) -> bool:
        return 0 <= self.own(thread, "stack_top") - esp < STACK_SLOT_SIZE

    def cpu_of(self, thread: Thread) -> int | None:
        return next((cpu for cpu in range(self.cpu_count) if self.on_cpu(cpu) == thread), None)

    def is_program(self, thread: Thread) -> bool:
        return self.own(thread, "task") != 0

    def name(self, thread: Thread) -> str:
        """The name that the kernel's reports use."""
        if not thread.address:
            return "boot"
        task = self.own(thread, "task")
        if not task:
            return self.stub.read(self.own(thread, "name"), 32).partition(b"\0")[0].decode(errors="replace")
        identity = task + self.layout["task"]["identity"]
        number, routine = (self.field("task_identity", identity, member) for member in ("number", "routine"))
        name = f"{self.program.function(routine) or '?'}#{number}" if number else "main"
        process = self.field("task", task, "process")
        pid = self.field("process", process, "pid")
        return name if pid == self.field("process", process, "job") else f"{name} of process {pid}"

    def state(self, thread: Thread) -> str:
        cpu = self.cpu_of(thread)
        return f"running on CPU {cpu}" if cpu is not None else STATES[self.own(thread, "state") % len(STATES)]

    def _record(self, structure: str, address: int) -> dict[str, int]:
        layout = self.layout[structure]
        data = self.stub.read(address, layout[""]).ljust(layout[""], b"\0")
        return {member: struct.unpack_from("<I", data, offset)[0] for member, offset in layout.items() if member}

    def user_frame(self, thread: Thread) -> dict[str, int]:
        """A program's registers, and the vector, from when its thread last entered the kernel."""
        return self._record("trap_frame", self.own(thread, "stack_top") - self.layout["trap_frame"][""])

    def kernel_registers(self, thread: Thread) -> dict[str, int]:
        """Those with which a thread that is on no CPU will come out of context_switch."""
        context = self.own(thread, "context")
        return {**self._record("context", context), "esp": context + self.layout["context"][""]}

    def is_in_entry_code(self, eip: int) -> bool:
        return self.symbol("trap_stubs") <= eip < self.symbol("nmi_entry")

    def trap_depth(self, registers: dict[str, int]) -> int:
        """How many interrupts and faults are being handled on the stack that these registers belong to."""
        callers = range(self.symbol("trap_from_kernel"), self.symbol("trap_return"))
        depth, below, ebp = 0, USER_END, registers["ebp"]
        while ebp > below:
            depth += self.stub.word(ebp + 4) in callers
            below, ebp = ebp, self.stub.word(ebp)
        return depth

    def is_interrupted_in_ring_3(self, thread: Thread) -> bool:
        """Whether it is a program's thread that is in the kernel without having asked."""
        if not self.is_program(thread):
            return False
        cpu = self.cpu_of(thread)
        eip = 0 if cpu is None else self.stub.registers(cpu)["eip"]
        return (eip < USER_START and not self.is_in_entry_code(eip)
                and self.user_frame(thread)["vector"] != SYSCALL_VECTOR)

    def _page_entry(self, thread: Thread, address: int) -> int:
        spaces = (self.own(other, "space") for other in self.all())
        space = self.own(thread, "space") or next(filter(None, spaces), 0)
        directory = self.field("address_space", space, "directory")
        page = address // PAGE_SIZE
        table = directory and self.stub.word(directory + page // TABLE_ENTRIES * 4) & -PAGE_SIZE
        return table and self.stub.word(table + page % TABLE_ENTRIES * 4)

    def kernel_address(self, thread: Thread, address: int) -> int | None:
        """Where the kernel sees an address of the thread, whatever is in cr3. None if there is no page yet."""
        if not USER_START <= address < USER_END:
            return address
        entry = self._page_entry(thread, address)
        return (entry & -PAGE_SIZE) + address % PAGE_SIZE if entry & ENTRY_PRESENT else None

    def read(self, thread: Thread, address: int, size: int) -> bytes:
        """The thread's memory, cut short where it cannot be read. A page that awaits its first touch holds zeros."""
        data = b""
        while len(data) < size:
            start = address + len(data)
            length = min(size - len(data), PAGE_SIZE - start % PAGE_SIZE)
            mapped = self.kernel_address(thread, start)
            if mapped is not None:
                piece = self.stub.read(mapped, length)
            else:
                piece = bytes(length if self._page_entry(thread, start) & ENTRY_USER else 0)
            data += piece
            if len(piece) < length:
                break
        return data
