"""Describes a machine to boot, and turns the description into QEMU's command line."""
from __future__ import annotations

import argparse
import os
import re
from pathlib import Path
from typing import Sequence

from .errors import ToolError
from .options import DEFAULT_CPUS, DEFAULT_MEMORY
from .products import KERNEL, builtin_names, products_ensure
from .program import Program, program_builtin
from .workspace import Workspace

ARGUMENTS_LIMIT = 128 << 10  # as in lib/abi/layout.h
POINTER_SIZE = 4
KERNEL_RESERVE = 16 << 20  # RAM that the modules must leave over
NO_OPTIONS = argparse.Namespace(arguments=(), env=(), file=())


def qemu_name() -> str:
    return os.environ.get("LATCHKEY_QEMU") or "qemu-system-i386"


def word_encode(value: str) -> str:
    """%XX-encodes a value for a module's string or the kernel's command line."""
    return re.sub(rb"[^A-Za-z0-9_./+*-]", lambda match: b"%%%02X" % match[0][0], os.fsencode(value)).decode()


def environment_resolve(settings: Sequence[str]) -> list[str]:
    """Gives each bare NAME among the values of --env the value that it has on the host."""
    return [setting if "=" in setting else f"{setting}={os.environ[setting]}"
            for setting in settings if "=" in setting or setting in os.environ]


class Machine:
    """What to boot. Change any field before a Session starts it."""

    def __init__(self, workspace: Workspace, cpus: int = DEFAULT_CPUS, memory: int = DEFAULT_MEMORY) -> None:
        products_ensure()
        self.workspace = workspace
        self.cpus = cpus
        self.memory = memory
        self.kernel = Path(os.environ.get("LATCHKEY_KERNEL") or KERNEL).absolute()
        self.words: list[str] = []  # the kernel's command line
        self.accelerator = "tcg,thread=multi"
        self.qemu_options: list[str] = []  # QEMU runs in the workspace, so these can name files there by name alone
        self.programs: dict[str, Program] = {}
        self._modules: dict[str, Path] = {}

    @classmethod
    def from_options(cls, workspace: Workspace, options: argparse.Namespace) -> Machine:
        """The machine that the options of machine_options_add describe."""
        machine = cls(workspace, options.cpus, options.memory)
        if options.quantum:
            machine.words.append(f"quantum={options.quantum}")
        return machine

    def module_add(self, kind: str, name: str, content: Path | bytes) -> None:
        """Loads a `program`, `file` or `data` module, in place of any other of that kind and name."""
        path = self.workspace.file_new("m")
        if isinstance(content, bytes):
            path.write_bytes(content)
        else:
            path.symlink_to(content.absolute())
        self._modules[f"{kind}={word_encode(name)}"] = path

    def program_add(self, program: Program) -> None:
        self.programs[program.name] = program
        self.module_add("program", program.name, program.module)

    def builtins_add(self) -> None:
        for name in builtin_names():
            self.program_add(program_builtin(name))

    def arguments_set(self, argv: Sequence[str], environment: Sequence[str] = ()) -> None:
        """Gives the first program its argv, name included, and its environment."""
        size = sum(len(os.fsencode(text)) + 1 + POINTER_SIZE for text in [*argv, *environment]) + 2 * POINTER_SIZE
        if size > ARGUMENTS_LIMIT:
            raise ToolError(f"the arguments and environment take {size} bytes, and the limit is {ARGUMENTS_LIMIT}")
        for name, strings in (("args", argv), ("env", environment)):
            if strings:
                self.module_add("data", name, b"".join(os.fsencode(text) + b"\0" for text in strings))

    def file_add(self, path: str) -> None:
        """Copies a host file into the machine, under the path by which the user named it."""
        if os.path.isdir(path):
            raise ToolError(f"{path} is a folder; --file takes one file each time")
        with open(path, "rb") as file:
            self.module_add("file", os.path.normpath(path), file.read(self.memory << 20))

    def program_run(self, program: Program, options: argparse.Namespace = NO_OPTIONS) -> None:
        """Has the kernel run `program` alone, with what the options of program_options_add give it."""
        self.program_add(program)
        self.words.append(f"run={word_encode(program.name)}")
        self.arguments_set([program.name, *options.arguments], environment_resolve(options.env))
        for path in options.file:
            self.file_add(path)

    def command(self) -> list[str]:
        """QEMU's command line, to be run in the workspace. COM1 is its standard input and output."""
        size = sum(path.stat().st_size for path in self._modules.values())
        if size + KERNEL_RESERVE > self.memory << 20:
            raise ToolError(f"the program and its files take {size >> 20} MB, too much for {self.memory} MB of RAM; "
                            "raise --memory")
        kernel = self.workspace.path / "kernel"
        kernel.unlink(missing_ok=True)
        kernel.symlink_to(self.kernel)
        modules = ",".join(f"{path.name} {word}" for word, path in self._modules.items())
        return [
            qemu_name(), "-nodefaults", "-no-user-config", "-display", "none", "-no-reboot",
            "-accel", self.accelerator, "-smp", str(self.cpus), "-m", str(self.memory),
            "-device", "isa-debug-exit,iobase=0xf4,iosize=1",
            "-chardev", "stdio,id=link,signal=off", "-serial", "chardev:link",
            "-kernel", kernel.name, "-append", " ".join(["link", *self.words]),
            *(["-initrd", modules] if modules else []), *self.qemu_options,
        ]
