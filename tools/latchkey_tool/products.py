"""Finds the kernel, the built-in programs and the toolchain, and builds them when their sources have changed."""
from __future__ import annotations

import fcntl
import functools
import os
import subprocess
import zlib
from pathlib import Path
from typing import Any, Iterator

from .errors import ToolError
from .streams import STDERR, notice, stream_write

# A checkout, or an installed copy: the same layout, with build/ filled in and no Makefile.
ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.path.abspath(os.environ.get("LATCHKEY_BUILD") or ROOT / "build"))
KERNEL = BUILD / "latchkey.elf"
PROGRAMS = BUILD / "programs"  # with debug information
MODULES = BUILD / "modules"  # without

BUILD_INPUTS = ("Makefile", "link.ld", "boot", "kernel", "lib", "user", "tests/build.mk", "tests/kernel", "tools/make",
                "tools/labs")
PACKAGES = {"qemu-system-i386": "qemu-system-x86", "i686-linux-gnu-gcc": "gcc-i686-linux-gnu",
            "make": "make", "gdb": "gdb", "grub-mkrescue": "grub-common grub-pc-bin", "xorriso": "xorriso",
            "mformat": "mtools"}


def tool_missing(name: str) -> ToolError:
    package = f" (on Debian or Ubuntu: apt-get install {PACKAGES[name]})" if name in PACKAGES else ""
    return ToolError(f"{name} is not installed{package}. `latchkey doctor` checks all the tools.")


def tool_run(command: list[str], **run_options: Any) -> subprocess.CompletedProcess[bytes]:
    """Runs a tool to its end with its output captured. It gets no input, which belongs to the user's program."""
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, **run_options)
    except FileNotFoundError:
        raise tool_missing(command[0]) from None


def tool_output(command: list[str]) -> str:
    """What a tool that is expected to succeed prints, untranslated."""
    result = tool_run(command, env={**os.environ, "LC_ALL": "C"})
    if result.returncode != 0:
        raise ToolError(f"{command[0]} failed: {result.stderr.decode(errors='replace').strip()}")
    return result.stdout.decode(errors="replace")


def settings_read(path: Path) -> dict[str, str]:
    """Reads a file of NAME=VALUE lines that the build wrote."""
    pairs = (line.partition("=") for line in path.read_text(errors="surrogateescape").splitlines())
    return {name.strip(): value.strip() for name, _, value in pairs}


@functools.lru_cache(maxsize=None)
def toolchain(name: str) -> str:
    """The command that the build chose for `addr2line`, `nm`, `objcopy`, `objdump` or `readelf`."""
    return settings_read(BUILD / "toolchain")["BINUTILS"] + name


def file_states(path: str) -> Iterator[str]:
    try:
        names = sorted(os.listdir(path))
    except NotADirectoryError:
        status = os.stat(path)
        yield f"{path} {status.st_size} {status.st_mtime_ns}"
    except FileNotFoundError:
        pass
    else:
        for name in names:
            if not name.startswith("."):
                yield from file_states(f"{path}/{name}")


def fingerprint(paths: list[Path]) -> str:
    """Changes when a file under `paths` does. Asking make the same question would take longer than a boot."""
    states = "\n".join(state for path in paths for state in file_states(str(path)))
    return f"{zlib.crc32(os.fsencode(states)):08x}"


def make_run(*words: str) -> subprocess.CompletedProcess[bytes]:
    """Runs make in the checkout, apart from any make that started us."""
    environment = {name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MAKELEVEL")}
    build = "build" if BUILD == ROOT / "build" else BUILD
    return tool_run(["make", "-s", f"BUILD={build}", *words], cwd=ROOT, env=environment)


@functools.lru_cache(maxsize=None)
def products_ensure() -> None:
    """Brings the build folder up to date. Of several tools that start at once, one builds and the others wait."""
    if not (ROOT / "Makefile").exists() or not os.access(BUILD if BUILD.exists() else BUILD.parent, os.W_OK):
        if not KERNEL.exists():
            raise ToolError(f"{KERNEL} is missing and cannot be built there; set LATCHKEY_BUILD to a writable folder")
        return
    BUILD.mkdir(exist_ok=True)
    with open(BUILD / "fingerprint", "a+") as stamp:
        fcntl.flock(stamp, fcntl.LOCK_EX)
        outputs = [KERNEL, MODULES, PROGRAMS, BUILD / "libc", BUILD / "labs", BUILD / "toolchain"]
        sources = fingerprint([ROOT / name for name in BUILD_INPUTS])
        stamp.seek(0)
        if stamp.read() == sources + fingerprint(outputs):
            return
        if not KERNEL.exists() and os.isatty(STDERR):
            notice("building the kernel, this first time only")
        result = make_run("all")
        if result.returncode != 0:
            stream_write(STDERR, result.stdout + result.stderr)
            raise ToolError(f"the build in {ROOT} failed. `latchkey doctor` checks the tools.")
        stamp.truncate(0)
        stamp.write(sources + fingerprint(outputs))


def builtin_names() -> list[str]:
    products_ensure()
    return sorted(path.name for path in MODULES.glob("*") if path.is_file())
