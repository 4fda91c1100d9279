"""A private temporary folder and the processes that use it, none of which outlives the tool."""
from __future__ import annotations

import os
import subprocess
from pathlib import Path
from typing import Any

from .errors import ToolError
from .products import tool_missing

# The guard's input ends when the tool does, however it ends. `kill 0` reaches the guard's own process group alone.
GUARD_SCRIPT = 'read -r _; rm -rf -- "$1"; kill -s KILL 0'


def folder_create(parents: list[str]) -> Path:
    """As tempfile.mkdtemp, whose imports would add a twentieth to a short run."""
    problem = None
    for parent in parents:
        path = Path(os.path.realpath(parent), f"latchkey-{os.urandom(6).hex()}")
        try:
            path.mkdir(mode=0o700)
            return path
        except OSError as error:
            problem = error.strerror
    raise ToolError(f"cannot make a temporary folder ({problem}); set TMPDIR to a writable one")


class Workspace:
    """Use it in a `with` statement. `path` is the folder."""

    def __init__(self, for_sockets: bool = False) -> None:
        parents = [os.environ.get("TMPDIR") or "/tmp", "/tmp"]
        self.path = folder_create(parents[::-1] if for_sockets else parents)  # a socket's path must be short
        self._files = 0
        self._children: list[subprocess.Popen[bytes]] = []
        self._guard = subprocess.Popen(["/bin/sh", "-c", GUARD_SCRIPT, "latchkey-guard", self.path], cwd="/",
                                       stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                       preexec_fn=os.setpgrp)

    def __enter__(self) -> Workspace:
        return self

    def __exit__(self, *_: object) -> None:
        for child in self._children:
            child.kill()
            child.wait()
        self._guard.communicate()

    def file_new(self, stem: str) -> Path:
        """An unused path in the folder, whose name is safe in QEMU's options and GDB's commands."""
        self._files += 1
        return self.path / f"{stem}{self._files}"

    def spawn(self, command: list[str], **popen_options: Any) -> subprocess.Popen[bytes]:
        """Starts a process in the folder and in the guard's group, where the terminal's Ctrl-C does not reach it."""
        group = self._guard.pid
        try:
            child = subprocess.Popen(command, cwd=self.path, preexec_fn=lambda: os.setpgid(0, group), **popen_options)
        except FileNotFoundError:
            raise tool_missing(command[0]) from None
        self._children.append(child)
        return child
