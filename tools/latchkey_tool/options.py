"""Command-line options that several commands share."""
from __future__ import annotations

import argparse
import re
from typing import Callable

from .errors import ToolError

DEFAULT_CPUS = 2
DEFAULT_MEMORY = 256

FLAGS_WITH_VALUE = ("-I", "-D", "-U", "-l", "-L", "-include", "-imacros", "-iquote", "-isystem", "-idirafter")
REFUSED_FLAGS = {
    "-o": "there is no output file; the program is compiled, run and thrown away",
    "-m64": "Latchkey runs 32-bit programs",
    "-fopenmp": "Latchkey has no OpenMP",
    "-fsanitize": "Latchkey has no sanitizers; `latchkey explore` finds data races",
}
COMPILER_FLAG = re.compile(r"-([IDUOWLlfgm]|std=|i[a-z]|(w|ansi|pthreads?|pedantic(-errors)?|static|no-pie|pipe)$)"
                           r"|--std=|--pedantic$")


def integer_between(low: int, high: int) -> Callable[[str], int]:
    """An argparse type for a whole number in a range."""
    def parse(text: str) -> int:
        if not re.fullmatch(r"-?[0-9]{1,30}", text) or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"needs a whole number from {low} to {high}, not `{text}`")
        return int(text)
    return parse


def seconds(text: str) -> float:
    """An argparse type for a positive time."""
    try:
        if 0 < float(text) < 1e9:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"needs a positive number of seconds, not `{text}`")


def program_options_add(parser: argparse.ArgumentParser) -> None:
    """Adds PROGRAM and what it is given. The parsed options also get `compiler_flags` and `arguments`."""
    parser.add_argument("program", nargs="+", metavar="PROGRAM", help="one or more .c files, or a built-in program")
    parser.add_argument("--file", action="append", default=[], metavar="PATH",
                        help="copy a host file in, under the same path; may be repeated")
    parser.add_argument("--env", action="append", default=[], metavar="NAME[=VALUE]",
                        help="set an environment variable, or pass on the host's; may be repeated")
    parser.set_defaults(compiler_flags=[], arguments=[])
    parser.epilog = ("-I, -D, -U, -O, -W, -f, -g, -l, -std= and -pthread mean what they do for cc; the default is "
                     "-O0 -g.\nThe program's own arguments follow `--`.")


def machine_options_add(parser: argparse.ArgumentParser, cpus: int = DEFAULT_CPUS) -> None:
    parser.add_argument("--cpus", type=integer_between(1, 8), default=cpus, metavar="N",
                        help="number of CPUs, 1 to 8 (default: %(default)s)")
    parser.add_argument("--memory", type=integer_between(32, 1024), default=DEFAULT_MEMORY, metavar="MB",
                        help="RAM, 32 to 1024 (default: %(default)s)")
    parser.add_argument("--quantum", type=integer_between(1, 1000), metavar="MS",
                        help="how long a thread runs before it is preempted")


def timeout_option_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--timeout", type=seconds, metavar="S",
                        help="after S seconds, report what each thread is doing and stop with status 124")


def compiler_flags_split(words: list[str]) -> tuple[list[str], list[str]]:
    """Separates a command's own words from the compiler's flags. A flag and its value come back as one word."""
    own: list[str] = []
    flags: list[str] = []
    rest = iter(words)
    for word in rest:
        if word in FLAGS_WITH_VALUE:
            value = next(rest, "")
            if not value:
                raise ToolError(f"{word} needs a value")
            flags.append(word + value)
        elif word.partition("=")[0] in REFUSED_FLAGS:
            raise ToolError(f"{word}: {REFUSED_FLAGS[word.partition('=')[0]]}")
        else:
            (flags if COMPILER_FLAG.match(word) else own).append(word)
    return own, flags
