"""Fits text to a terminal: widths, colour, and keeping a program's control characters from reaching it."""

from __future__ import annotations

import os
import re
import shutil
import sys
import textwrap
import unicodedata
from typing import Iterable, NamedTuple

from .streams import STDOUT, stream_write

BOLD, FAINT, RED = "1", "2", "1;31"
COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
PIPE_WIDTH = 120
LEAST_WIDTH = 60
TIME_UNITS = ((10**9, "s"), (10**6, "ms"), (10**3, "us"), (1, "ns"))


class Style(NamedTuple):
    width: int = PIPE_WIDTH
    colour: bool = False

    def paint(self, text: str, code: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour and text else text


def style_detect() -> Style:
    colour = os.isatty(STDOUT) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Style(max(LEAST_WIDTH, shutil.get_terminal_size((PIPE_WIDTH, 0)).columns), colour)


def printable(text: str) -> str:
    """Spells out control characters, but for tabs and newlines."""
    return CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def text_width(text: str) -> int:
    text = COLOUR_CODE.sub("", text)
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
               for letter in text)


def pad(text: str, width: int, right: bool = False) -> str:
    spaces = " " * (width - text_width(text))
    return spaces + text if right else text + spaces


def clip(text: str, width: int, ellipsis: str = "...") -> str:
    if text_width(text) <= width:
        return text
    text = text[:width]
    while text and text_width(text) + len(ellipsis) > width:
        text = text[:-1]
    return text + ellipsis


def wrap(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def duration_text(nanoseconds: int) -> str:
    rounded = max(1, float(f"{nanoseconds:.3g}"))
    size, unit = next(pair for pair in TIME_UNITS if rounded >= pair[0])
    return f"{rounded / size:g} {unit}"


def lines_print(lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in lines)
    stream_write(STDOUT, text.encode(sys.getfilesystemencoding(), "surrogateescape"))
