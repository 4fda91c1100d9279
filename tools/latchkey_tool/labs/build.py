"""Compiles a student's file and links it into a kernel, with the grader or with a bridge."""
from __future__ import annotations

import json
import os
import re
import subprocess
from pathlib import Path

from ..errors import ToolError
from ..products import BUILD, ROOT, products_ensure, tool_output, toolchain
from ..sources import source_read
from ..workspace import Workspace
from .catalogue import LAB_FILES, Lab
from .skeleton import declarations

PRODUCTS = BUILD / "labs"
SOURCE_LIMIT = 1 << 20
SIZE_LIMIT = 64 << 10  # the grader restores a solution's variables before each schedule
OBJECT_COUNT = 3  # as in solution.h
LIMITED = ["/bin/sh", "-c", 'ulimit -t 60; ulimit -f 200000; ulimit -v 2000000 2>/dev/null; exec "$@"', "sh"]
TOOL_SECONDS = 300

# The two errors are never harmless in a kernel. The skeleton leaves its parameters unused.
FLAGS = ["-O0", "-fno-common", "-Wno-unused-parameter", "-Werror=implicit-function-declaration", "-Werror=return-type",
         "-fdiagnostics-color=never"]
# The parts of the kernel that a solution may call. The grader's own names are not among them.
PERMITTED = re.compile(r"(spinlock|irqlock|sleeplock|semaphore|condvar|rwlock)_\w+"
                       r"|(waitqueue|timeout|check|misuse|order)_\w+|thread_sleep_until"
                       r"|scheduler_(lock|switch|yield|make_ready|set_priority|lend_priority)"
                       r"|cpus|cpu_count|clock_now|heap_alloc|heap_free|panic|console_printf"
                       r"|mem\w+|str\w+|__\w+di[34]")


class BuildFailure(Exception):
    """The student's file cannot be made into a kernel. `details` is what the tools said."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details


def command(name: str) -> list[str]:
    """The words of `compile` or `link`, as tools/labs/build.mk wrote them down."""
    products_ensure()
    return [word.replace("{root}", str(ROOT)) for word in json.loads((PRODUCTS / "toolchain.json").read_bytes())[name]]


def tool_finish(workspace: Workspace, words: list[str], failure: str) -> str:
    """Returns the tool's warnings. A file can make a compiler run for ever, so it runs under limits."""
    with workspace.spawn([*LIMITED, *words], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                         stderr=subprocess.STDOUT) as tool:
        try:
            messages = tool.communicate(timeout=TOOL_SECONDS)[0].decode(errors="replace")
        except subprocess.TimeoutExpired:
            tool.kill()
            raise BuildFailure(f"{failure} within {TOOL_SECONDS} s") from None
    if tool.returncode == 127:
        raise ToolError(f"{words[0]} is not installed. `latchkey doctor` checks all the tools.")
    if tool.returncode != 0:
        raise BuildFailure(failure, messages)
    return messages


def symbols_list(path: Path) -> dict[str, str]:
    """Each symbol's letter, as nm gives it."""
    return {name: kind for kind, name in re.findall(r"(\w) (\S+)$", tool_output([toolchain("nm"), str(path)]), re.M)}


def line_mark(name: str) -> str:
    escaped = re.sub(rb"[^\w ./-]", lambda match: b"\\%03o" % match[0][0], os.fsencode(name)).decode()
    return f'#line 1 "{escaped}"\n'


def appendix_text(lab: Lab) -> str:
    """Follows the student's text. The prototypes make the compiler check each function's type."""
    prototypes = "".join(f"{prototype};\n" for _, prototype in declarations(lab))
    objects = ", ".join(f"&solution_objects[{index}]" for index in range(OBJECT_COUNT))
    functions = ", ".join(f'{{"{name}", (void (*)(void)){name}}}' for name in lab.functions)
    return (f'\n\n{line_mark("what the grader expects")}#include "solution.h"\n{prototypes}'
            f"static struct {lab.struct} solution_objects[{OBJECT_COUNT}];\n"
            f'const struct solution solution = {{"{lab.name}", sizeof *solution_objects,\n'
            f"    {{{objects}}}, {{{functions}}}}};\n")


def text_read(source: Path) -> str:
    if not source.is_file():
        raise BuildFailure(f"{source} is not a file")
    if source.stat().st_size > SOURCE_LIMIT:
        raise BuildFailure(f"{source.name} is larger than {SOURCE_LIMIT >> 20} MB")
    try:
        text = source_read(source)
    except (ToolError, OSError) as error:
        raise BuildFailure(str(error)) from None
    if not text.strip():
        raise BuildFailure(f"{source.name} is empty")
    return text


def symbols_check(lab: Lab, source: Path, compiled: Path) -> None:
    symbols = symbols_list(compiled)
    missing = [name for name in lab.functions if symbols.get(name, "U") not in "tT"]
    if missing:
        raise BuildFailure(f"{source.name} does not define {', '.join(missing)}")
    ready_made = tuple(f"{name}_" for name in lab.headers)
    refused = [name for name, kind in symbols.items() if kind in "Uwv" and
               (name.startswith(ready_made) or not PERMITTED.fullmatch(name))]
    if refused:
        raise BuildFailure(f"{source.name} uses {', '.join(refused)}, which this lab does not provide")
    size = int(tool_output([toolchain("size"), str(compiled)]).splitlines()[1].split()[3])
    if size > SIZE_LIMIT:
        raise BuildFailure(f"{source.name} has more than {SIZE_LIMIT >> 10} KB of code and variables")


def solution_compile(workspace: Workspace, lab: Lab, source: Path) -> tuple[Path, str]:
    """Returns an object whose only global names are those of solution.h, and the compiler's warnings."""
    text, compiled, gathered = (workspace.file_new("solution").with_suffix(suffix) for suffix in (".c", ".o", ".o"))
    text.write_text(line_mark(os.path.abspath(source)) + text_read(source) + appendix_text(lab), encoding="utf-8")
    failure = f"{source.name} does not compile"
    warnings = tool_finish(workspace, [*command("compile"), *FLAGS, f"-I{LAB_FILES}", "-iquote",
                                       os.path.abspath(source.parent), "-c", text.name, "-o", compiled.name], failure)
    symbols_check(lab, source, compiled)
    tool_finish(workspace, [*command("link"), "-r", "-T", str(LAB_FILES / "solution.ld"), compiled.name,
                            "-o", gathered.name], failure)
    tool_output([toolchain("objcopy"), "--wildcard", "-G", "solution", "-G", "solution_*_start", "-G", "solution_*_end",
                 str(gathered)])
    return gathered, warnings


def kernel_link(workspace: Workspace, objects: list[Path], archive: str = "kernel.a") -> Path:
    """Links a kernel in which the objects' functions replace their namesakes, and __wrap_NAME gets NAME's calls."""
    kernel = workspace.file_new("kernel")
    wrapped = [name.removeprefix("__wrap_") for path in objects for name, kind in symbols_list(path).items()
               if name.startswith("__wrap_") and kind == "T"]
    tool_finish(workspace, [*command("link"), "-T", str(PRODUCTS / "link.ld"), "-z", "muldefs",
                            *(f"--wrap={name}" for name in wrapped), *map(str, objects), "--whole-archive",
                            str(PRODUCTS / archive), "-o", str(kernel)], "the solution does not link")
    return kernel
