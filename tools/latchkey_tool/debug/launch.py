"""Starts a machine, the relay and GDB, and lets them live as long as GDB does."""
from __future__ import annotations

import argparse
import contextlib
import os
import select
import shutil
import signal
import socket
import subprocess
import threading
from typing import Iterator

from .. import link
from ..errors import STATUS_NO_RESULT, ToolError
from ..machine import Machine
from ..products import BUILD, ROOT, tool_missing, tool_output, toolchain
from ..program import Program
from ..session import Session
from ..streams import STDERR, STDIN, notice, stream_write
from .control import Control, Stop
from .failures import history_bound, live_failures_watch
from .packets import Connection, Disconnected
from .relay import Relay
from .stub import Stub
from .threads import Thread, Threads

POLL_SECONDS = 0.05


def gdb_find() -> str:
    for name in (os.environ.get("LATCHKEY_GDB"), "gdb-multiarch", "i386-elf-gdb", "gdb"):
        if name and shutil.which(name):
            return name
    raise tool_missing("gdb")


def gdb_options_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ex", action="append", default=[], metavar="COMMAND",
                        help="run a GDB command at the start; may be repeated")
    parser.add_argument("--batch", action="store_true", help="leave GDB after those commands")
    parser.add_argument("--mi", action="store_true", help="have GDB speak its machine interface, for an editor")


class DebuggedSession(Session):
    """Serves the link in a thread of its own. The terminal is the program's only while GDB waits for the machine."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine)
        self.boot_timeout = None
        self.catches_interrupts = False
        self.stub: Stub | None = None
        self.error: ToolError | None = None
        self.is_abandoned = False
        self.thread = threading.Thread(target=self._run_quietly, daemon=True)

    def _run_quietly(self) -> None:
        try:
            self.run()
        except ToolError as error:
            self.error = error
        except OSError:  # nobody reads our output any more
            pass

    def may_read_input(self) -> bool:
        return self.input != STDIN or (self.stub is not None and self.stub.is_running)


class Debugger:
    """`start` is "main", "kernel" or, for a machine that replays a history, "failure", "race" or "no failure"."""

    def __init__(self, machine: Machine, program: Program, options: argparse.Namespace, start: str) -> None:
        self.machine, self.program, self.options, self.start = machine, program, options, start
        self.is_replay = start not in ("main", "kernel")
        self.gdb_name = gdb_find()
        machine.qemu_options += ["-S", "-chardev", "socket,id=stub,path=stub", "-gdb", "chardev:stub"]
        self.session = DebuggedSession(machine)
        self.gdb: Connection | None = None
        if self.is_replay:
            self.session.handlers.clear()  # the output has been shown, and each step back would bring it again
        elif options.mi:
            self.session.handlers.update({link.STDOUT: self._say, link.STDERR: self._say,
                                          link.REPORT: lambda payload: self._say(self.session.marks.feed(payload))})

    def _say(self, text: bytes) -> None:
        """Under the machine interface our standard output is GDB's, so text goes to the editor through GDB."""
        if not (self.options.mi and self.gdb):
            stream_write(STDERR, text)
            return
        with contextlib.suppress(Disconnected):
            for start in range(0, len(text), 1024):
                self.gdb.send("O" + text[start:start + 1024].hex())

    @contextlib.contextmanager
    def _listening(self, name: str) -> Iterator[socket.socket]:
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(self.machine.workspace.path / name))
            listener.listen()
            yield listener

    def _machine_start(self) -> Control:
        with self._listening("stub") as listener:
            self.session.start()
            self.session.thread.start()
            # The kernel's debug information is read while QEMU starts.
            kernel, program = self.session.marks.symbols(""), self.session.marks.symbols(self.program.name)
            kernel.debug_info
            while not select.select([listener], [], [], POLL_SECONDS)[0]:
                if self.session.error:
                    raise self.session.error
            self.session.stub = stub = Stub(Connection(listener.accept()[0]))
        return Control(Threads(stub, kernel, program, self.machine.cpus), Thread(-1, 0))

    def _first_stop_reach(self, control: Control) -> None:
        """Runs to where GDB takes over. From a program's entry, GDB itself goes on to the first line of main."""
        threads = control.threads
        entry = threads.symbol("kernel_main") if self.start == "kernel" else threads.program.addresses["_start"]
        control.advance(entry)
        if not self.is_replay:
            live_failures_watch(control)
            return
        control.advance(threads.program.addresses["main"])
        history_bound(control, control.eip(0), self.start == "race")
        if self.start != "no failure":
            control.advance()

    def _gdb_files_make(self) -> None:
        folder = self.machine.workspace.path
        (folder / "extension").symlink_to(ROOT / "tools" / "gdb")
        (folder / "program").symlink_to(self.program.elf)
        # GDB would take a program's global variable to live at the address of the kernel's global of that name.
        kernel, program = (self.session.marks.symbols(name).addresses for name in ("", self.program.name))
        hidden = [f"--localize-symbol={name}" for name in kernel if name in program]
        tool_output([toolchain("objcopy"), *hidden, str(self.machine.kernel), str(folder / "latchkey.elf")])

    def _gdb_command(self) -> list[str]:
        folder, options = self.machine.workspace.path, self.options
        before = ["set confirm off", "set auto-load local-gdbinit off", "set trust-readonly-sections on",
                  "set osabi GNU/Linux"]  # the only one for which GDB looks up thread-local variables
        start = "entry" if options.mi and self.start == "main" else self.start  # an editor sets it going itself
        after = [f"source {folder / 'extension' / 'start.py'}",
                 f"python latchkey_gdb.setup.attach({start!r}, {str(folder)!r})", *options.ex]
        return [self.gdb_name, "-q", *(["--interpreter=mi"] if options.mi else []), *(["-batch"] * options.batch),
                "-d", str(ROOT), *(word for command in before for word in ("-iex", command)),
                *(word for command in after for word in ("-ex", command)), str(folder / "latchkey.elf")]

    def _relay_run(self, control: Control, listener: socket.socket) -> None:
        with listener.accept()[0] as connection:
            self.gdb = control.stub.gdb = gdb = Connection(connection)
            relay = Relay(control, self.is_replay, lists_kernel_threads=self.start == "kernel")
            relay.before_stop = self._stop_announce
            try:
                if relay.serve(gdb):
                    control.stub.change("D")
                gdb.close_await()
            except Disconnected as loss:
                if loss.connection is not gdb:
                    self._end_announce(gdb)

    def _stop_announce(self, stop: Stop) -> None:
        self.session.catch_up()
        self._say(stop.message.encode())

    def _end_announce(self, gdb: Connection) -> None:
        self.session.thread.join()
        if self.session.error and not self.session.is_abandoned:
            notice(str(self.session.error))
        with contextlib.suppress(Disconnected):
            gdb.send(f"W{STATUS_NO_RESULT if self.session.status is None else self.session.status:02x}")
            gdb.close_await()

    def run(self) -> int:
        """Returns GDB's exit status."""
        try:
            control = self._machine_start()
            self._first_stop_reach(control)
        except Disconnected:
            self.session.thread.join()
            raise self.session.error or ToolError("the machine stopped before the program began") from None
        self._gdb_files_make()
        with self._listening("relay") as listener:
            threading.Thread(target=self._relay_run, args=(control, listener), daemon=True).start()
            signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for GDB
            environment = {**os.environ, "LATCHKEY_BUILD": str(BUILD), "DEBUGINFOD_URLS": ""}
            with subprocess.Popen(self._gdb_command(), env=environment) as gdb:
                try:
                    return gdb.wait()
                finally:
                    self.session.is_abandoned = True
                    gdb.terminate()
