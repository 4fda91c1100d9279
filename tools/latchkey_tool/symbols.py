"""Names the addresses of an ELF file: the source line of an instruction, and the variable at a data address."""
from __future__ import annotations

import bisect
import functools
import itertools
import os
import re
import subprocess
import weakref
from pathlib import Path
from typing import NamedTuple

from .dwarf import DebugInfo
from .products import ROOT, tool_missing, tool_output, toolchain
from .variables import Variable, local_find, part_name


class Location(NamedTuple):
    function: str
    path: str  # absolute; sources.source_read gives its text
    line: int

    def __str__(self) -> str:
        return f"{os.path.basename(self.path)}:{self.line}"


def path_resolve(path: str) -> str:
    """Latchkey's own sources are named from the top of its tree, and a user's in full."""
    return path if os.path.isabs(path) else str(ROOT / path)


class Symbol(NamedTuple):
    address: int
    size: int
    name: str
    is_code: bool


class Symbols:
    """Runs each binutils tool when it is first needed. Every look-up gives None for an address it cannot name."""

    def __init__(self, elf: Path) -> None:
        self.elf = elf
        self._locations: dict[int, Location | None] = {}

    @functools.cached_property
    def _listing(self) -> str:
        return tool_output([toolchain("nm"), "-S", str(self.elf)])

    @functools.cached_property
    def addresses(self) -> dict[str, int]:
        """The value of every symbol, bare labels included. A global wins over a static of the same name."""
        rows = re.findall(r"^(\w+) (?:\w+ )?(\w) (\S+)$", self._listing, re.M)
        return {name: int(start, 16) for start, _, name in sorted(rows, key=lambda row: str(row[1]).isupper())}

    @functools.cached_property
    def table(self) -> list[Symbol]:
        """The symbols that have a size, by address."""
        rows = re.findall(r"^(\w+) (\w+) (\w) (.+)$", self._listing, re.M)
        table = sorted(Symbol(int(start, 16), int(size, 16), name, kind in "tTW") for start, size, kind, name in rows)
        # What lies below the code is thread-local variables, which have offsets in place of addresses.
        return list(itertools.dropwhile(lambda symbol: not symbol.is_code, table))

    @functools.cached_property
    def thread_local_size(self) -> int:
        """How far below a thread's own block its thread-local variables begin."""
        segments = tool_output([toolchain("readelf"), "--wide", "--segments", str(self.elf)])
        row = re.search(r"^ *TLS( +\w+){4} +(\w+) .* (\w+)$", segments, re.M)
        return -(-int(row[2], 16) & -int(row[3], 16)) if row else 0

    @functools.cached_property
    def debug_info(self) -> DebugInfo:
        return DebugInfo(tool_output([toolchain("readelf"), "--wide", "--debug-dump=info", str(self.elf)]))

    @functools.cached_property
    def _addr2line(self) -> subprocess.Popen[bytes]:
        command = [toolchain("addr2line"), "-f", "-e", str(self.elf)]
        try:
            # In a session of its own, Ctrl-C does not reach it. It ends with its input.
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                       stderr=subprocess.DEVNULL, start_new_session=True)
        except FileNotFoundError:
            raise tool_missing(command[0]) from None
        weakref.finalize(self, process.communicate)
        return process

    def location(self, address: int) -> Location | None:
        """Where the instruction at `address` comes from. For a return address, pass one less."""
        if address not in self._locations:
            process = self._addr2line
            assert process.stdin and process.stdout
            os.write(process.stdin.fileno(), b"%#x\n" % address)
            function = os.fsdecode(process.stdout.readline()).strip()
            place = re.fullmatch(r"(.+):([1-9]\d*)( \(.*\))?\n", os.fsdecode(process.stdout.readline()))
            self._locations[address] = Location(function, path_resolve(place[1]), int(place[2])) if place else None
        return self._locations[address]

    def inlined_into(self, address: int) -> list[Location]:
        """The calls through which the instruction at `address` was inlined, innermost first."""
        text = tool_output([toolchain("addr2line"), "-f", "-i", "-e", str(self.elf), hex(address)])
        places = re.findall(r"^(.+)\n(.+):([1-9]\d*)(?: \(.*\))?$", text, re.M)
        return [Location(function, path_resolve(path), int(line)) for function, path, line in places[1:]]

    def symbol(self, address: int) -> Symbol | None:
        """The function or static object that contains `address`."""
        index = bisect.bisect_left(self.table, (address + 1,)) - 1
        if index >= 0 and address < self.table[index].address + self.table[index].size:
            return self.table[index]
        return None

    def address(self, name: str) -> int | None:
        return self.addresses.get(name)

    def function(self, address: int) -> str | None:
        symbol = self.symbol(address)
        return symbol.name if symbol and symbol.is_code else None

    def variable(self, address: int, size: int | None = None, kind: int | None = None) -> Variable | None:
        """The innermost part of a static variable that holds `size` bytes at `address`, such as accounts[0].lock.

        A pthread object counts as having no parts. `kind`, an enum address_kind, picks among a union's members.
        """
        symbol = self.symbol(address)
        if symbol is None or symbol.is_code:
            return None
        entry = self.debug_info.static_at(symbol.address)
        if entry is None:
            name = re.sub(r"\.\d+$", "", symbol.name)
            offset = address - symbol.address
            return Variable(f"{name}+{offset}" if offset else name, "", symbol.size - offset, address, "other", False)
        return part_name(entry, symbol.address, address, size, kind)

    def local(self, address: int, instruction: int, ebp: int, size: int | None = None,
              kind: int | None = None) -> Variable | None:
        """The same for a local variable of the frame that has this instruction and frame pointer."""
        function = self.debug_info.function_at(instruction)
        found = local_find(function, instruction, ebp, address) if function else None
        return part_name(found[0], found[1], address, size, kind) if found else None
