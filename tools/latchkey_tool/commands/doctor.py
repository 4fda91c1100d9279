"""Checks the tools that Latchkey needs, then compiles and boots a program.

The status is 0 if `latchkey run` works. A missing optional tool is listed with the commands that need it.
"""
from __future__ import annotations

import argparse
import platform
import shutil
from typing import Callable

from .. import link
from ..compiler import commands_read
from ..debug.launch import gdb_find
from ..errors import STATUS_NO_RESULT, ToolError
from ..machine import Machine, qemu_name
from ..products import KERNEL, builtin_names, tool_missing, tool_output, toolchain
from ..program import program_from_sources
from ..session import Session
from ..workspace import Workspace

GREETING = b"hello from ring 3\n"
TRIAL_SECONDS = 60
TRIAL_SOURCE = r"""
#include <pthread.h>
#include <stdio.h>

static void *greet(void *unused)
{
    puts("hello from ring 3");
    return unused;
}

int main(void)
{
    pthread_t thread;
    return pthread_create(&thread, NULL, greet, NULL) || pthread_join(thread, NULL);
}
"""


def version_of(tool: str) -> str:
    return tool_output([tool, "--version"]).splitlines()[0]


def kernel_check() -> str:
    return f"{KERNEL}, with {len(builtin_names())} built-in programs"


def binutils_check() -> str:
    return [version_of(toolchain(name)) for name in ("addr2line", "nm", "readelf")][0]


def boot_check() -> str:
    with Workspace() as workspace:
        source = workspace.path / "trial.c"
        source.write_text(TRIAL_SOURCE)
        machine = Machine(workspace)
        machine.program_run(program_from_sources(workspace, [str(source)]))
        session = Session(machine, TRIAL_SECONDS)
        output = bytearray()
        session.handlers[link.STDOUT] = output.extend
        status = session.run()
    if status != 0 or output != GREETING:
        raise ToolError(f"a trial program printed {bytes(output)!r} and ended with status {status}")
    return f"a program with two threads ran on {machine.cpus} CPUs"


def iso_check() -> str:
    if not any(map(shutil.which, ("grub-mkrescue", "grub2-mkrescue", "i686-elf-grub-mkrescue"))):
        raise tool_missing("grub-mkrescue")
    for tool in ("xorriso", "mformat"):
        if not shutil.which(tool):
            raise tool_missing(tool)
    return "grub-mkrescue, xorriso and mtools"


def check_report(name: str, check: Callable[[], str], needed_by: str = "") -> bool:
    try:
        print(f"ok       {name:<9} {check()}", flush=True)
        return True
    except (ToolError, OSError) as error:
        cause = str(error).partition(" `latchkey doctor`")[0]
        verdict, remark = ("absent", f" Only {needed_by}.") if needed_by else ("FAILED", "")
        print(f"{verdict:<8} {name:<9} {cause}{remark}", flush=True)
        return False


def configure(parser: argparse.ArgumentParser) -> None:
    """There are no options."""


def execute(options: argparse.Namespace) -> int:
    check_report("python", platform.python_version)
    works = check_report("qemu", lambda: version_of(qemu_name()))
    if check_report("kernel", kernel_check):
        works &= check_report("compiler", lambda: version_of(commands_read()["compile"][0]))
        works &= check_report("binutils", binutils_check)
    else:
        works = False
    works = works and check_report("boot", boot_check)
    check_report("gdb", lambda: version_of(gdb_find()), "debugging needs it")
    check_report("iso", iso_check, "`make iso` needs it")
    print("Latchkey is ready." if works else "Latchkey cannot run programs yet. On Debian or Ubuntu, `make run` "
          "installs what is missing.")
    return 0 if works else STATUS_NO_RESULT
