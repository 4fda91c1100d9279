"""Answers GDB's requests as a target whose threads are Latchkey's."""
from __future__ import annotations

import html
import re
from typing import Callable

from .control import Control, Stop, Watchpoint
from .packets import BREAK, Connection
from .stub import DIGITS_PER_REGISTER, REGISTERS, word_encode
from .threads import PAGE_SIZE, Thread

FEATURES = ("PacketSize=1000;qXfer:features:read+;qXfer:threads:read+;swbreak+;hwbreak+;vContSupported+")
REPLAY_FEATURES = ";ReverseStep+;ReverseContinue+"
# Without this register, which means nothing here, GDB does not look up thread-local variables.
LINUX_FEATURE = '<feature name="org.gnu.gdb.i386.linux"><reg name="orig_eax" bitsize="32" regnum="255"/></feature>'
WATCH_KINDS = {"2": "watch", "3": "rwatch", "4": "awatch"}
REFUSED = "E01"


class Relay:
    def __init__(self, control: Control, is_replay: bool, lists_kernel_threads: bool) -> None:
        self.control, self.threads, self.stub = control, control.threads, control.stub
        self.is_replay = is_replay
        self.lists_kernel_threads = lists_kernel_threads
        self.before_stop: Callable[[Stop], None] = lambda stop: None
        self.selected = self.resumed = control.last.thread
        self._is_locked = False
        self._known = self._listed()  # in the order that GDB learnt of them, so that our numbers are GDB's
        self._thread_list = ""
        self._handlers: list[tuple[str, Callable[..., str]]] = [
            (r"qSupported.*", lambda: FEATURES + (REPLAY_FEATURES if is_replay else "")),
            (r"\?", lambda: self._stop_packet(control.last)),
            (r"qAttached.*", lambda: "0"),
            (r"qC", lambda: f"QC{self._number(control.last.thread):x}"),
            (r"vCont\?", lambda: "vCont;c;C;s;S;r"),
            (r"(qXfer:features:read:.*)", self._features_read),
            (r"qXfer:threads:read::(\w+),(\w+)", self._threads_read),
            (r"qGetTLSAddr:(\w+),(\w+),.*", self._thread_local_find),
            (r"qRcmd,(\w*)", self._monitor),
            (r"H([gc])(-?\w+)", self._select),
            (r"T(\w+)", lambda number: "OK" if self._thread(number) in self._listed() else REFUSED),
            (r"g", self._registers_read),
            (r"Pff=.*", lambda: "OK"),
            (r"([PG].*)", self._registers_write),
            (r"m(\w+),(\w+)", self._memory_read),
            (r"M(\w+),\w+:(\w*)", self._memory_write),
            (r"([Zz])[01],(\w+),.*", self._breakpoint_change),
            (r"([Zz])([234]),(\w+),(\w+)", self._watchpoint_change),
            (r"vCont;(.*)", self._resume),
            (r"b([sc])", self._reverse),
        ]

    def serve(self, gdb: Connection) -> bool:
        """Returns when GDB lets go of the machine: True if it is to run on."""
        while True:
            packet = gdb.receive()
            if packet == "k":
                return False
            if packet.startswith(("D", "vKill")):
                gdb.send("OK")
                return packet.startswith("D") and not self.is_replay
            if packet != BREAK:
                gdb.send(self._answer(packet))

    def _answer(self, packet: str) -> str:
        for pattern, handler in self._handlers:
            match = re.fullmatch(pattern, packet, re.S)
            if match:
                return handler(*match.groups())
        return ""

    def _number(self, thread: Thread) -> int:
        if thread not in self._known:
            self._known.append(thread)
        return self._known.index(thread) + 1

    def _thread(self, number: str) -> Thread:
        """0 and -1 leave the choice to us."""
        index = int(number, 16) - 1
        return self._known[index] if 0 <= index < len(self._known) else self.control.last.thread

    def _listed(self) -> list[Thread]:
        shown = self.threads.all() if self.lists_kernel_threads else filter(self.threads.is_program, self.threads.all())
        return list(dict.fromkeys([*shown, self.control.last.thread]))

    def _features_read(self, packet: str) -> str:
        return self.stub.ask(packet).replace("</target>", f"{LINUX_FEATURE}</target>")

    def _threads_read(self, offset: str, length: str) -> str:
        start, end = int(offset, 16), int(offset, 16) + int(length, 16) // 2
        if start == 0:
            rows = [f'<thread id="{self._number(thread):x}" name="{html.escape(self.threads.name(thread))}" '
                    f'handle="{word_encode(thread.address)}">{self.threads.state(thread)}</thread>'
                    for thread in self._listed()]
            self._thread_list = f"<threads>{''.join(rows)}</threads>".encode().decode("latin-1")
        piece = re.sub(r"[#$}*]", lambda match: "}" + chr(ord(match[0]) ^ 0x20), self._thread_list[start:end])
        return ("m" if end < len(self._thread_list) else "l") + piece

    def _thread_local_find(self, number: str, offset: str) -> str:
        """Thread-local variables end where the thread's own block begins."""
        block = self.threads.own(self._thread(number), "tls")
        return f"{block - self.threads.program.thread_local_size + int(offset, 16):x}" if block else REFUSED

    def _monitor(self, digits: str) -> str:
        command = bytes.fromhex(digits).decode(errors="replace")
        if command in ("system-calls enter", "system-calls pass"):
            self.control.enters_system_calls = command.endswith("enter")
        elif self.stub.gdb:
            for line in self.stub.monitor(command).splitlines(keepends=True):
                self.stub.gdb.send("O" + line.encode().hex())
        return "OK"

    def _select(self, purpose: str, number: str) -> str:
        if purpose == "g":
            self.selected = self._thread(number)
        else:
            self._is_locked = int(number, 16) > 0
            self.resumed = self._thread(number) if self._is_locked else self.selected
        return "OK"

    def _registers_read(self) -> str:
        saved = self.control.saved_registers(self.selected)
        digits = self.stub.register_digits(self.threads.cpu_of(self.selected) or 0)
        if saved is None:
            return digits
        known = [word_encode(saved[name]) if name in saved else "x" * DIGITS_PER_REGISTER for name in REGISTERS]
        return "".join(known).ljust(len(digits), "x")

    def _registers_write(self, packet: str) -> str:
        cpu = self.threads.cpu_of(self.selected)
        if self.is_replay or cpu is None or self.control.saved_registers(self.selected) is not None:
            return REFUSED
        return self.stub.change(packet, cpu)

    def _memory_read(self, address: str, length: str) -> str:
        return self.threads.read(self.selected, int(address, 16), int(length, 16)).hex() or REFUSED

    def _memory_write(self, start: str, digits: str) -> str:
        address, data = int(start, 16), bytes.fromhex(digits)
        while data:
            length = min(len(data), PAGE_SIZE - address % PAGE_SIZE)
            mapped = None if self.is_replay else self.threads.kernel_address(self.selected, address)
            if mapped is None or self.stub.change(f"M{mapped:x},{length:x}:{data[:length].hex()}") != "OK":
                return REFUSED
            address, data = address + length, data[length:]
        return "OK"

    def _breakpoint_change(self, letter: str, address: str) -> str:
        change = self.control.breakpoints.add if letter == "Z" else self.control.breakpoints.discard
        change(int(address, 16))
        return "OK"

    def _watchpoint_change(self, letter: str, kind: str, address: str, size: str) -> str:
        answer = self.stub.ask(f"{letter}{kind},{address},{size}")
        if answer == "OK":
            change = self.control.watchpoints.append if letter == "Z" else self.control.watchpoints.remove
            change(Watchpoint(WATCH_KINDS[kind], int(address, 16), int(size, 16)))
        return answer

    def _resume(self, actions: str) -> str:
        """GDB names one thread alone when the others are to be left out of account."""
        action, _, number = actions.split(";")[0].partition(":")
        thread = self._thread(number or "0")
        if action[0] in "cC":
            self.control.followed = thread if number and ";" not in actions else None
            return self._stop_await(self.control.resume)
        within = range(*(int(bound, 16) for bound in action[1:].split(","))) if action[0] == "r" else range(0)
        return self._stop_await(lambda: self.control.step(thread, within))

    def _reverse(self, action: str) -> str:
        if not self.is_replay:
            return REFUSED
        if action == "s":
            return self._stop_await(lambda: self.control.step_back(self.resumed))
        self.control.followed = self.resumed if self._is_locked else None
        return self._stop_await(self.control.rewind)

    def _stop_await(self, move: Callable[[], None]) -> str:
        self.stub.is_interrupted = False
        try:
            move()
        except Stop as stop:
            self.control.last = stop
            self.before_stop(stop)
        self.selected = self.control.last.thread
        return self._stop_packet(self.control.last)

    def _stop_packet(self, stop: Stop) -> str:
        return f"T{stop.signal:02x}thread:{self._number(stop.thread):x};{stop.reason}"
