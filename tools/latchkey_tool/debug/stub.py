"""Speaks to QEMU's debugger stub: registers and memory of a stopped machine, breakpoints, and setting it going."""
from __future__ import annotations

import re
import select
from typing import Iterable, NamedTuple

from .packets import BREAK, Connection

REGISTERS = ("eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", "eip", "eflags", "cs", "ss")  # in GDB's order
DIGITS_PER_REGISTER = 8
READ_LIMIT = 1024


class Halt(NamedTuple):
    cpu: int
    watch: str  # the part of the stop packet that names a watchpoint that was hit, or ""


def word_decode(digits: str) -> int:
    return int.from_bytes(bytes.fromhex(digits), "little")


def word_encode(value: int) -> str:
    return value.to_bytes(4, "little").hex()


class Stub:
    def __init__(self, qemu: Connection) -> None:
        self.qemu = qemu
        self.gdb: Connection | None = None  # listened to for Ctrl-C while the machine runs
        self.is_interrupted = False
        self.is_running = False
        self._cpu: int | None = None
        self._breakpoints: set[int] = set()
        self._answers: dict[tuple[int, str], str] = {}
        self.ask("qXfer:features:read:target.xml:0,1")  # until this is asked, QEMU refuses to write single registers

    def ask(self, packet: str, cpu: int = 0) -> str:
        if cpu != self._cpu:
            self.qemu.send(f"Hg{cpu + 1:x}")
            self.qemu.receive()
            self._cpu = cpu
        self.qemu.send(packet)
        return self.qemu.receive()

    def change(self, packet: str, cpu: int = 0) -> str:
        self._answers.clear()
        return self.ask(packet, cpu)

    def _ask_once(self, packet: str, cpu: int = 0) -> str:
        if (cpu, packet) not in self._answers:
            self._answers[cpu, packet] = self.ask(packet, cpu)
        return self._answers[cpu, packet]

    def register_digits(self, cpu: int) -> str:
        return self._ask_once("g", cpu)

    def registers(self, cpu: int) -> dict[str, int]:
        words = re.findall("." * DIGITS_PER_REGISTER, self.register_digits(cpu))
        return {name: word_decode(digits) for name, digits in zip(REGISTERS, words)}

    def read(self, address: int, size: int) -> bytes:
        """Kernel memory, which all CPUs see alike. It is cut short where it cannot be read."""
        data = b""
        while len(data) < size:
            digits = self._ask_once(f"m{address + len(data):x},{min(size - len(data), READ_LIMIT):x}")
            if not digits or len(digits) % 2:  # an error is E and two digits
                break
            data += bytes.fromhex(digits)
        return data

    def word(self, address: int) -> int:
        return int.from_bytes(self.read(address, 4), "little")

    def monitor(self, command: str) -> str:
        """Runs a command of QEMU's monitor, and returns what it printed."""
        text = b""
        packet = self.change(f"qRcmd,{command.encode().hex()}")
        while packet.startswith("O") and packet != "OK":
            text += bytes.fromhex(packet[1:])
            packet = self.qemu.receive()
        return text.decode(errors="replace")

    def breakpoints_set(self, addresses: Iterable[int]) -> None:
        wanted = set(addresses)
        for letter, changed in (("z", self._breakpoints - wanted), ("Z", wanted - self._breakpoints)):
            for address in changed:
                self.ask(f"{letter}1,{address:x},1")
        self._breakpoints = wanted

    def move(self, packet: str) -> Halt:
        """Sends a packet that sets the machine going, and waits until it stops."""
        self._answers.clear()
        self._cpu = None
        self.qemu.send(packet)
        self.is_running = True
        while (reply := self.qemu.take()) is None:
            ready, _, _ = select.select([self.qemu, *filter(None, [self.gdb])], [], [])
            for connection in ready:
                connection.fill()
            if self.gdb and self.gdb.take() == BREAK:
                self.is_interrupted = True
                self.qemu.send(BREAK)
        self.is_running = False
        if reply.startswith("W"):  # QEMU is exiting, as the next request will find
            self.qemu.receive()
        cpu, watch = re.search(r"thread:(\w+);", reply), re.search(r"[ra]?watch:\w+;", reply)
        return Halt(int(cpu[1], 16) - 1 if cpu else 0, watch[0] if watch else "")
