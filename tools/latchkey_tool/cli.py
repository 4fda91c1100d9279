"""Reads the command line, hands it to a module of `commands`, and turns errors into exit statuses."""
from __future__ import annotations

import argparse
import importlib
import os
import signal
import sys
from types import ModuleType
from typing import NoReturn

from . import VERSION
from .errors import STATUS_BROKEN_PIPE, STATUS_INTERRUPTED, STATUS_NO_RESULT, ToolError
from .options import compiler_flags_split
from .streams import STDOUT, notice, streams_open_missing


class Parser(argparse.ArgumentParser):
    """Gives a usage error the status for no result, since argparse's 2 could be a program's own."""

    def error(self, message: str) -> NoReturn:
        raise ToolError(f"{message}\nSee `{self.prog} --help`.")


def command_names() -> list[str]:
    files = os.listdir(os.path.join(os.path.dirname(__file__), "commands"))
    return sorted(name[:-3] for name in files if name.endswith(".py") and not name.startswith("_"))


def command_load(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.commands.{name}")


def command_parser(name: str) -> Parser:
    command = command_load(name)
    parser = Parser(prog=f"latchkey {name}", description=command.__doc__, allow_abbrev=False,
                    formatter_class=argparse.RawDescriptionHelpFormatter)
    command.configure(parser)
    return parser


def overview() -> str:
    rows = [f"  {name:<12} {(command_load(name).__doc__ or '').splitlines()[0]}" for name in command_names()]
    return "\n".join([
        "usage: latchkey COMMAND [OPTIONS]",
        "",
        "Runs C programs on Latchkey, a small kernel for teaching synchronization.",
        "",
        *rows,
        "",
        "`latchkey COMMAND --help` lists a command's options, and `latchkey --version` gives the version.",
    ])


def options_parse(parser: Parser, words: list[str]) -> argparse.Namespace:
    """Parses a command's words. Compiler flags and the words after `--` are set aside before argparse sees them."""
    if parser.get_default("arguments") is None:
        return parser.parse_args(words)
    split = words.index("--") if "--" in words else len(words)
    if parser.get_default("compiler_flags") is None:
        return parser.parse_args(words[:split], argparse.Namespace(arguments=words[split + 1:]))
    own, flags = compiler_flags_split(words[:split])
    options, unknown = parser.parse_known_intermixed_args(own)
    if unknown:
        parser.error(f"unknown option {unknown[0]}; the program's own arguments go after `--`")
    options.compiler_flags = flags
    options.arguments = words[split + 1:]
    return options


def dispatch(words: list[str]) -> int:
    if not words:
        raise ToolError(f"no command given\n{overview()}")
    name = words[0]
    if name == "help" and len(words) > 1:
        return dispatch([words[1], "--help"])
    if name in ("--help", "-h", "help"):
        print(overview())
        return 0
    if name == "--version":
        print(f"latchkey {VERSION}")
        return 0
    if name not in command_names():
        hint = f"Try `latchkey run {name}`." if name.endswith(".c") else f"Commands: {', '.join(command_names())}."
        raise ToolError(f"unknown command `{name}`. {hint}")
    status: int = command_load(name).execute(options_parse(command_parser(name), words[1:]))
    return status


def main(words: list[str]) -> int:
    streams_open_missing()
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        status = dispatch(words)
        if sys.stdout:
            sys.stdout.flush()
        return status
    except ToolError as error:
        notice(str(error))
        return error.status
    except KeyboardInterrupt:
        return STATUS_INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT)  # Python flushes once more as it exits
        return STATUS_BROKEN_PIPE
    except OSError as error:
        notice(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return STATUS_NO_RESULT
