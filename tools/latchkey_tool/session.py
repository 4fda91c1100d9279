"""Boots a machine and serves its link until it powers off: streams, reports, Ctrl-C and the time limit."""
from __future__ import annotations

import contextlib
import os
import select
import signal
import struct
import subprocess
import threading
import time
from typing import Callable, Iterator

from . import link
from .errors import STATUS_INTERRUPTED, STATUS_TIMEOUT, ToolError
from .machine import Machine
from .marks import MarkRenderer
from .streams import STDERR, STDIN, STDOUT, stream_write

BOOT_SECONDS = 120.0  # generous, since a loaded host is no failure
ANSWER_SECONDS = 20.0  # of silence after the kernel was told that time is up
POLL_SECONDS = 0.1  # how late a Ctrl-C or the time limit may be noticed
GATHER_SECONDS = 0.002
UNANSWERED_INTERRUPTS = 3
INPUT_LIMIT = 4096


class Session:
    """One boot. Change the fields, then call `run`.

    `handlers` maps a frame type to the function that gets its payload: add to it for further types, or replace the
    entries for link.STDOUT, link.STDERR and link.REPORT to collect those.
    """

    def __init__(self, machine: Machine, timeout: float | None = None) -> None:
        self.machine = machine
        self.timeout = timeout
        self.boot_timeout: float | None = BOOT_SECONDS  # None when a debugger may hold the machine
        self.input: int | bytes = STDIN  # a descriptor to read as the program asks, or all of its input
        self.catches_interrupts = True  # whether Ctrl-C goes to the kernel; only the main thread can do that
        self.interrupted = False
        self.marks = MarkRenderer(machine.kernel, {name: program.elf for name, program in machine.programs.items()})
        self.handlers: dict[str, Callable[[bytes], None]] = {
            link.HELLO: self._hello_receive,
            link.STDOUT: lambda payload: stream_write(STDOUT, payload),
            link.STDERR: lambda payload: stream_write(STDERR, payload),
            link.LISTING: lambda payload: stream_write(STDOUT, self.marks.feed(payload)),
            link.REPORT: lambda payload: stream_write(STDERR, self.marks.feed(payload)),
            link.WANT: self._want_receive,
            link.STATUS: self._status_receive,
        }
        self.status: int | None = None
        self._log = machine.workspace.file_new("qemu-log")
        self._qemu: subprocess.Popen[bytes] | None = None
        self._decoder = link.FrameDecoder()
        self._serving = threading.Lock()
        self._booted = False
        self._timed_out = False
        self._deadline: float | None = None
        self._wanted = 0
        self._input_offset = 0
        self._interrupts_pending = 0
        self._interrupts_unanswered = 0

    def start(self) -> None:
        """Starts QEMU. `run` does so itself unless this was called first."""
        with open(self._log, "wb") as log:
            self._qemu = self.machine.workspace.spawn(self.machine.command(), stdin=subprocess.PIPE,
                                                      stdout=subprocess.PIPE, stderr=log, bufsize=0)
        self._deadline_set(self.boot_timeout)

    def run(self) -> int:
        """Returns the status that the kernel sent. Raises ToolError if the machine stopped without one."""
        if self._qemu is None:
            self.start()
        assert self._qemu and self._qemu.stdin and self._qemu.stdout
        with self._qemu, self._interrupts_caught():
            try:
                while self.status is None:
                    self._serve(self._qemu.stdout.fileno())
                self.finish(self._qemu)
            finally:
                self._qemu.kill()
        return self.status

    def finish(self, qemu: subprocess.Popen[bytes]) -> None:
        """Called once the status has come, before QEMU is killed. Override it to let QEMU complete its files."""

    def may_read_input(self) -> bool:
        """Override it to share the input with another reader."""
        return True

    def catch_up(self) -> None:
        """For a thread other than the one in `run`: waits until all that a paused machine has sent is handled."""
        assert self._qemu and self._qemu.stdout
        while True:
            with self._serving:
                if self._qemu.poll() is not None or not select.select([self._qemu.stdout], [], [], 0)[0]:
                    return
            time.sleep(GATHER_SECONDS)

    def send(self, kind: str, payload: bytes = b"") -> None:
        assert self._qemu and self._qemu.stdin
        with contextlib.suppress(BrokenPipeError):  # QEMU has ended, as the next read will show
            stream_write(self._qemu.stdin.fileno(), link.frame_encode(kind, payload))

    def receive(self, data: bytes) -> None:
        """Hands each frame that these bytes from the kernel complete to its handler."""
        for kind, payload in self._decoder.feed(data):
            try:
                if kind in self.handlers:
                    self.handlers[kind](payload)
            except (ValueError, struct.error):
                raise ToolError(f"the kernel sent a damaged frame of type `{kind}`") from None

    def _serve(self, from_kernel: int) -> None:
        inputs = [self.input] if self._wanted and isinstance(self.input, int) and self.may_read_input() else []
        ready, _, _ = select.select([from_kernel, *inputs], [], [], POLL_SECONDS)
        with self._serving:
            if from_kernel in ready:
                self._frames_receive(from_kernel)
            elif ready and self.may_read_input():
                self._input_forward(ready[0])
        if self.status is None:
            self._interrupts_forward()
            self._deadline_check()

    def _frames_receive(self, from_kernel: int) -> None:
        data = os.read(from_kernel, 1 << 16)
        if not data:
            raise self._stop_explain()
        self._interrupts_unanswered = 0
        if self._timed_out:
            self._deadline_set(ANSWER_SECONDS)
        self.receive(data)
        if not data.endswith(link.END) and len(data) < 1024:
            time.sleep(GATHER_SECONDS)  # QEMU writes byte by byte, and waking us for each would halve its speed

    def _hello_receive(self, payload: bytes) -> None:
        if int(payload) != self.machine.cpus:
            raise ToolError(f"only {int(payload)} of {self.machine.cpus} CPUs started")
        self._booted = True
        self._deadline_set(self.timeout)

    def _status_receive(self, payload: bytes) -> None:
        self.status = int(payload)

    def _want_receive(self, payload: bytes) -> None:
        self._wanted = min(int(payload), INPUT_LIMIT)
        if isinstance(self.input, bytes):
            data = self.input[self._input_offset:self._input_offset + self._wanted]
            self._input_offset += len(data)
            self._input_send(data)

    def _input_forward(self, descriptor: int) -> None:
        try:
            self._input_send(os.read(descriptor, self._wanted))
        except BlockingIOError:
            pass
        except OSError:  # a terminal that hung up, or a descriptor that is not for reading
            self._input_send(b"")

    def _input_send(self, data: bytes) -> None:
        self._wanted = 0
        self.send(link.INPUT, data)

    @contextlib.contextmanager
    def _interrupts_caught(self) -> Iterator[None]:
        def count(*_: object) -> None:
            self._interrupts_pending += 1

        if not self.catches_interrupts:
            yield
            return
        earlier = signal.signal(signal.SIGINT, count)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, earlier)

    def _interrupts_forward(self) -> None:
        while self._interrupts_pending:
            self._interrupts_pending -= 1
            self._interrupts_unanswered += 1
            self.interrupted = True
            if not self._booted or self._interrupts_unanswered >= UNANSWERED_INTERRUPTS:
                raise ToolError("interrupted", STATUS_INTERRUPTED)
            self.send(link.INTERRUPT)

    def _deadline_set(self, seconds: float | None) -> None:
        self._deadline = None if seconds is None else time.monotonic() + seconds

    def _deadline_check(self) -> None:
        if self._deadline is None or time.monotonic() < self._deadline:
            return
        if not self._booted:
            raise ToolError(f"the kernel did not start within {self.boot_timeout:g} s{self._last_words()}")
        if self._timed_out:
            raise ToolError("timeout, and the kernel does not answer", STATUS_TIMEOUT)
        self._timed_out = True
        self._deadline_set(ANSWER_SECONDS)
        self.send(link.TIMEOUT)

    def _stop_explain(self) -> ToolError:
        assert self._qemu
        code = self._qemu.wait()
        if code < 0:
            cause = f"QEMU was ended by signal {-code}"
        elif code == 0:
            cause = "the machine reset or powered off without a status"
        else:
            cause = f"QEMU exited with status {code}"
        return ToolError(cause + self._last_words())

    def _last_words(self) -> str:
        text = (self.marks.feed(self._decoder.preamble) + self._log.read_bytes()).decode(errors="replace").strip()
        return f":\n{text}" if text else ""
