"""Replaces the marks in the kernel's reports (lib/abi/link.h) with source lines and variable names."""
from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import ToolError

if TYPE_CHECKING:
    from .symbols import Symbols

MARK_BEGIN, MARK_END = b"\x01", b"\x03"
MARK = re.compile(rb"\x01(.)([0-9a-fA-Fx,]+) ([^\x01-\x03]*)\x02([^\x01-\x03]*)\x03")
MARK_LIMIT = 1024


class MarkRenderer:
    """Knows the ELF file of the kernel and of each program, by the program's name."""

    def __init__(self, kernel: Path, programs: dict[str, Path]) -> None:
        self._files = {"": kernel, **programs}
        self._symbols: dict[str, Symbols] = {}
        self._held = b""

    def symbols(self, program: str) -> Symbols:
        """The symbols of a program, or of the kernel for the empty name."""
        from .symbols import Symbols  # only a run that fails pays for the import

        if program not in self._symbols:
            self._symbols[program] = Symbols(self._files[program])
        return self._symbols[program]

    def feed(self, data: bytes) -> bytes:
        """Renders the next piece of a report, holding back a mark whose end has yet to come."""
        text, self._held = self._held + data, b""
        last = text.rfind(MARK_BEGIN)
        if last > text.rfind(MARK_END) and len(text) - last < MARK_LIMIT:
            text, self._held = text[:last], text[last:]
        return self.render(text)

    def render(self, text: bytes) -> bytes:
        return MARK.sub(self._mark_replace, text)

    def _mark_replace(self, mark: re.Match[bytes]) -> bytes:
        kind, numbers, program = (part.decode(errors="replace") for part in mark.group(1, 2, 3))
        if program not in self._files:
            return mark[4]
        try:
            addresses = [int(number, 16) for number in numbers.split(",")]
            name = mark_name(self.symbols(program), kind, addresses)
            if name and kind == "f" and not program:  # the kernel is optimized, so one frame can be several calls
                calls = self.symbols(program).inlined_into(addresses[0])
                name += "".join(f", in {call.function} ({call})" for call in calls)
        except (ToolError, OSError, ValueError):  # a report in the kernel's own words is better than none
            return mark[4]
        return name.encode(errors="surrogateescape") if name else mark[4]


def mark_name(symbols: Symbols, kind: str, numbers: list[int]) -> str | None:
    if kind in "lf":
        location = symbols.location(numbers[0])
        if location is None:
            return symbols.function(numbers[0]) if kind == "f" else None
        function = re.sub("^__(watched|wrap)_", "", location.function)  # the name that the user wrote
        return f"{function} ({location})" if kind == "f" else str(location)
    variable = None
    if kind == "v":
        variable = symbols.variable(numbers[0], kind=numbers[1] if len(numbers) > 1 else None)
    elif kind == "s" and len(numbers) >= 3:
        variable = symbols.local(numbers[0], numbers[1], numbers[2], kind=numbers[3] if len(numbers) > 3 else None)
    return variable.name if variable else None
