"""Fetches Debian's i386 kernel, and boots it with syncbench as its only program."""
from __future__ import annotations

import re
import subprocess
from pathlib import Path
from typing import Sequence

from latchkey_tool.errors import ToolError
from latchkey_tool.machine import qemu_name
from latchkey_tool.options import DEFAULT_MEMORY
from latchkey_tool.products import tool_output
from latchkey_tool.streams import notice
from latchkey_tool.workspace import Workspace

from .samples import PROGRAMS

PACKAGE = "linux-image-686-pae"
COMMAND_LINE = "console=ttyS0 quiet panic=-1 mitigations=off tsc=reliable"
EXECUTABLE_FILE = 0o100755


def kernel_fetch(folder: Path) -> Path:
    """Uses package lists of its own, so it needs no root and leaves the system's apt as it was."""
    for kernel in folder.glob("boot/vmlinuz-*"):
        return kernel
    notice(f"downloading Debian's {PACKAGE} into {folder}")
    for part in ("lists/partial", "cache/archives/partial"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    (folder / "status").touch()
    settings = {"APT::Architecture": "i386", "APT::Architectures": "i386", "Dir::State::Lists": folder / "lists",
                "Dir::Cache": folder / "cache", "Dir::State::status": folder / "status"}
    options = [f"-o{name}={value}" for name, value in settings.items()]
    tool_output(["apt-get", *options, "-qq", "update"])
    found = re.search(r"Depends: (linux-image-\S+)", tool_output(["apt-cache", *options, "depends", PACKAGE]))
    if found is None:
        raise ToolError(f"this system's apt has no {PACKAGE}; Debian 12 has. LINUX=PATH names an i386 kernel instead")
    subprocess.run(["apt-get", *options, "-qq", "download", found[1]], cwd=folder, check=True, capture_output=True)
    package = next(folder.glob("*.deb"))
    with subprocess.Popen(["dpkg-deb", "--fsys-tarfile", package], stdout=subprocess.PIPE) as archive:
        subprocess.run(["tar", "-x", "./boot"], stdin=archive.stdout, cwd=folder, check=True)
    package.unlink()
    return next(folder.glob("boot/vmlinuz-*"))


def cpio_entry(name: str, content: bytes) -> bytes:
    """One file of an archive in the "new ASCII" format."""
    fields = [0, EXECUTABLE_FILE, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(name) + 1, 0]
    header = ("070701" + "".join(f"{field:08x}" for field in fields) + name + "\0").encode()
    return b"".join(part + b"\0" * (-len(part) % 4) for part in (header, content))


class Linux:
    def __init__(self, workspace: Workspace, kernel: Path, flags: Sequence[str]) -> None:
        self.workspace = workspace
        self.kernel = kernel.absolute()
        entries = []
        for name, source in (("init", "linux_init.c"), ("syncbench", "syncbench.c")):
            built = workspace.path / name
            tool_output(["i686-linux-gnu-gcc", *flags, "-static", "-pthread", str(PROGRAMS / source), "-o", str(built)])
            entries.append(cpio_entry(name, built.read_bytes()))
        (workspace.path / "initramfs").write_bytes(b"".join([*entries, cpio_entry("TRAILER!!!", b"")]))

    def run(self, cpus: int) -> str:
        qemu = self.workspace.spawn(
            [qemu_name(), "-nodefaults", "-no-user-config", "-display", "none", "-no-reboot", "-serial", "stdio",
             "-accel", "tcg,thread=multi", "-cpu", "max", "-smp", str(cpus), "-m", str(DEFAULT_MEMORY),
             "-kernel", str(self.kernel), "-initrd", "initramfs", "-append", COMMAND_LINE],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return qemu.communicate()[0].decode(errors="replace")
