"""Turns the PROGRAM of a command line, C files or a built-in's name, into an executable to boot."""
from __future__ import annotations

import argparse
import os
import re
from pathlib import Path
from typing import NamedTuple, Sequence

from .compiler import program_compile
from .errors import ToolError
from .products import MODULES, PROGRAMS, builtin_names
from .workspace import Workspace

SOURCE_SUFFIXES = (".c", ".C", ".i", ".s", ".S")
NAME_LIMIT = 31


class Program(NamedTuple):
    name: str  # what the kernel calls it, and its argv[0]
    elf: Path  # with debug information
    module: Path  # what QEMU loads
    sources: tuple[str, ...] = ()  # as the user named them; none for a built-in


def program_builtin(name: str) -> Program:
    if name not in builtin_names():
        raise ToolError(unknown_program_explain(name))
    return Program(name, PROGRAMS / name, MODULES / name)


def unknown_program_explain(name: str) -> str:
    import difflib

    if os.path.isfile(name + ".c"):
        return f"`{name}` is not a built-in program. Did you mean {name}.c?"
    if os.path.exists(name):
        return not_source_explain(name)
    close = difflib.get_close_matches(name, builtin_names())
    hint = f"Did you mean {' or '.join(close)}?" if close else "`latchkey lessons` lists those."
    return f"`{name}` is neither a .c file nor a built-in program. {hint}"


def not_source_explain(path: str) -> str:
    if os.path.isdir(path):
        return f"{path} is a folder; name the .c files in it"
    if path.endswith((".cc", ".cpp", ".cxx")):
        return f"{path} is C++ by its name, and Latchkey runs C"
    if os.path.exists(path):
        return f"{path} is not a .c file; Latchkey compiles programs from their source"
    return f"`{path}` is not a .c file; the program's own arguments go after `--`"


def is_builtin(words: Sequence[str]) -> bool:
    """Whether PROGRAM is meant as a built-in's name."""
    return len(words) == 1 and not words[0].endswith(SOURCE_SUFFIXES)


def program_from_sources(workspace: Workspace, sources: Sequence[str], flags: Sequence[str] = (),
                         link_inputs: Sequence[str] = (), link_flags: Sequence[str] = (),
                         watched: bool = False) -> Program:
    """Compiles each source with `flags`, and links them with `link_flags` and `link_inputs` before the C library."""
    for path in sources:
        if not path.endswith(SOURCE_SUFFIXES) or os.path.isdir(path):
            raise ToolError(not_source_explain(path))
    name = re.sub(r"[^A-Za-z0-9_.+-]", "_", Path(sources[0]).stem)[:NAME_LIMIT]
    elf = program_compile(workspace, sources, flags, link_inputs, link_flags, watched)
    return Program(name, elf, elf, tuple(sources))


def program_prepare(workspace: Workspace, options: argparse.Namespace) -> Program:
    """The program that the options of program_options_add name."""
    words = [word for word in options.program if not word.endswith(".h")] or options.program  # cc takes *.c *.h too
    if not is_builtin(words):
        return program_from_sources(workspace, words, options.compiler_flags)
    program = program_builtin(words[0])
    if any(flag.startswith(("-D", "-U", "-O")) for flag in options.compiler_flags):
        raise ToolError(f"{program.name} is already compiled; to use compiler flags, name its source file")
    return program
