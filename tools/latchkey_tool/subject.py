"""The program under study: built so that the kernel can watch it, fingerprinted for tokens, and named in commands."""

from __future__ import annotations

import argparse
import hashlib
import os
import re
import shlex
import shutil
import struct
import sys
from pathlib import Path
from typing import Iterable, Sequence

from .compiler import INCLUDE_FLAG, watch_flags
from .endless import endless_calls
from .errors import ToolError
from .machine import Machine, environment_resolve
from .options import DEFAULT_MEMORY, integer_between, program_options_add
from .products import ROOT
from .program import Program, is_builtin, program_builtin, program_from_sources
from .protocol import Request, Turn, Verdict
from .sources import source_read, sources_gather
from .streams import STDIN, notice
from .tokens import Token, token_encode
from .workspace import Workspace

BUILTIN_FLAGS = ("-std=gnu11",)
SHAPING_FLAG = re.compile(r"-[DU]|-O(?!0$)|--?std=|-ansi|-f(?!diagnostics|no-diagnostics|max-errors)|-m(?!32)")
VOID_MAIN = re.compile(r"^\s*void\s+main\s*\(", re.M)
INLINE_INPUT_LIMIT = 200


def subject_options_add(parser: argparse.ArgumentParser) -> None:
    program_options_add(parser)
    parser.add_argument("--input", metavar="FILE", help="the program's standard input, the same in every schedule")
    parser.add_argument("--full", action="store_true", help="print every step, however long the table gets")


def memory_option_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--memory", type=integer_between(32, 1024), default=DEFAULT_MEMORY, metavar="MB",
                        help="RAM, 32 to 1024 (default: %(default)s)")


def builtin_sources(name: str) -> list[str]:
    program_builtin(name)
    for pattern in (f"{name}.c", f"lessons/{name}.c", f"{name}/*.c"):
        paths = sorted(str(path) for path in (ROOT / "user").glob(pattern))
        if paths:
            return paths
    raise ToolError(f"the source of {name} is missing from {ROOT / 'user'}")


def program_words(options: argparse.Namespace) -> list[str]:
    return [word for word in options.program if not word.endswith(".h")] or options.program


def program_watched(workspace: Workspace, options: argparse.Namespace, accesses: bool = True) -> Program:
    """The program, built to tell the kernel of its synchronization calls and, if asked, of its memory accesses."""
    words = program_words(options)
    builtin = is_builtin(words)
    flags = [*(BUILTIN_FLAGS if builtin else ()), *options.compiler_flags, *(watch_flags() if accesses else ())]
    sources = builtin_sources(words[0]) if builtin else words
    has_no_status = accesses and any(VOID_MAIN.search(source_read(path)) for path in filter(os.path.isfile, sources))
    program = program_from_sources(workspace, sources, flags, link_flags=["--wrap=main"] * has_no_status, watched=True)
    return program._replace(name=words[0]) if builtin else program


def fingerprint(parts: Iterable[bytes], bits: int) -> int:
    """0 for no parts, and never 0 otherwise."""
    digests = b"".join(hashlib.sha256(part).digest() for part in parts)
    return (int.from_bytes(hashlib.sha256(digests).digest()[:4], "big") >> 32 - bits or 1) if digests else 0


def sources_fingerprint(sources: Sequence[str], flags: Sequence[str]) -> int:
    """Of the text of the files and their own headers, but not of their names, order, encoding or line endings."""
    folders = [match[2] for match in map(INCLUDE_FLAG.fullmatch, flags) if match]
    forced = [flag[len("-include"):] for flag in flags if flag.startswith("-include")]
    paths, _ = sources_gather([*sources, *filter(os.path.isfile, forced)], folders)
    return fingerprint(sorted({source_read(path).rstrip().encode() for path in paths}), 24)


def octal_escaped(data: bytes) -> str:
    return "".join(chr(byte) if 32 <= byte < 127 and byte not in b"\\'" else f"\\{byte:03o}" for byte in data)


def shell_word(word: str) -> str:
    """Quotes a word so that it can be printed and pasted, even if it has control characters."""
    return shlex.quote(word) if word.isprintable() else f"$'{octal_escaped(os.fsencode(word))}'"


def tool_word() -> str:
    """`latchkey` if that reaches this very tool, and otherwise the path by which the user called it."""
    found = shutil.which("latchkey")
    return "latchkey" if found and os.path.realpath(found) == os.path.realpath(sys.argv[0]) else shell_word(sys.argv[0])


class Subject:
    """Everything but the schedule that decides what a run does."""

    def __init__(self, workspace: Workspace, options: argparse.Namespace, memory: int = DEFAULT_MEMORY) -> None:
        self.workspace, self.options, self.memory = workspace, options, memory
        self.program = program_watched(workspace, options)
        self.input = Path(options.input).read_bytes() if options.input else None
        self._sources = sources_fingerprint(self.program.sources, options.compiler_flags)
        self._endless = b"".join(struct.pack("<I", call) for call in endless_calls(self.program.elf))

    def machine(self, request: Request) -> Machine:
        machine = Machine(self.workspace, cpus=1, memory=self.memory)
        machine.program_run(self.program, self.options)
        machine.module_add("data", "explore", request._replace(event_limit=self.options.events).encode())
        if self._endless:
            machine.module_add("data", "endless", self._endless)
        if self.input is not None:
            machine.module_add("data", "input", self.input)
        return machine

    def input_collect(self) -> None:
        if os.isatty(STDIN):
            notice("the program reads its standard input, which must be the same in every schedule.\n"
                   "Type all of it now, and end with Ctrl-D.")
        with open(STDIN, "rb", closefd=False) as stream:
            self.input = stream.read(self.memory << 20)

    def fingerprints(self) -> dict[str, int]:
        options = self.options
        given = [os.fsencode(f"argument {word}") for word in options.arguments]
        given += sorted(os.fsencode(f"env {setting}") for setting in environment_resolve(options.env))
        given += sorted(b"file " + Path(path).read_bytes() for path in options.file if os.path.isfile(path))
        flags = sorted(map(os.fsencode, filter(SHAPING_FLAG.match, options.compiler_flags)))
        return {"sources": self._sources, "arguments": fingerprint(given, 20), "flags": fingerprint(flags, 20),
                "input": fingerprint([self.input] if self.input else [], 20)}

    def token(self, options: int, step_limit: int, verdict: Verdict, turns: Sequence[Turn]) -> str:
        memory = 0 if self.memory == DEFAULT_MEMORY else self.memory
        token = Token(options, verdict, step_limit, turns=tuple(turns), memory=memory, **self.fingerprints())
        return token_encode(token)

    def token_check(self, token: Token) -> None:
        """Refuses a token that was made for anything else than this."""
        if token.sources != self._sources:
            raise ToolError(f"this token is for a different program, or {' '.join(self.options.program)} has changed "
                            "since it was made.\nA schedule fits one version of the source only; run "
                            "`latchkey explore` again for a new token.")
        if self.input is None and token.input:
            self.input_collect()
        self.input = self.input or b""
        subjects = {"arguments": "arguments (the words after `--`, --env and --file)",
                    "flags": "compiler flags (-D, -U, -O, -std=, -f)", "input": "standard input"}
        now = self.fingerprints()
        for name, subject in subjects.items():
            if now[name] != getattr(token, name):
                how = "without" if not getattr(token, name) else "with different" if now[name] else "with"
                raise ToolError(f"this token was made {how} {subject}, so this would be a different run.\n"
                                "Give `latchkey replay` the same as the command that printed the token.")

    def replay_command(self, token: str) -> str:
        options = self.options
        words = [*options.program, *options.compiler_flags]
        for flag, values in (("--file", options.file), ("--env", environment_resolve(options.env)),
                             ("--input", [options.input] if options.input else [])):
            words += [word for value in values for word in ([f"{flag}={value}"] if value[:1] == "-" else [flag, value])]
        words += ["--", *options.arguments] if options.arguments else []
        command = " ".join([tool_word(), "replay", token, *map(shell_word, words)])
        return self._input_attach(command) if self.input and not options.input else command

    def _input_attach(self, command: str) -> str:
        assert self.input is not None
        if len(self.input) <= INLINE_INPUT_LIMIT:
            text = octal_escaped(self.input).replace("\\012", "\\n").replace("%", "%%")
            return f"printf {'-- ' * text.startswith('-')}'{text}' | {command}"
        path = os.path.realpath("/dev/stdin")
        return f"{command} < {shell_word(path)}" if os.path.isfile(path) else f"{command}  # with the same input"
