"""Calls the addresses in a run what the program's source calls them: variables, heap blocks, lines and values."""

from __future__ import annotations

import bisect
import os
import re
import struct
from collections import Counter
from typing import NamedTuple

from .dwarf import Entry
from .marks import MARK
from .recording import Recording
from .sources import source_read
from .symbols import Symbols
from .terminal import printable
from .trace import NONE, Place, Source, Trace
from .variables import KIND_TYPES, Variable, part_find, type_layers, type_size

USER_START, USER_END = 0x40000000, 0xF0000000  # as in lib/abi/layout.h
UNNAMED_LOCAL = "(unnamed local)"
OWN_BLOCK = "its block"  # the value of a pointer that the block it points at is named after
ALLOCATION = re.compile(r"([A-Za-z_]\w*(?:(?:\.|->)\w+|\[[^\]=]*\])*)\s*=\s*(?:\([^()]*\)\s*)?"
                        r"\w*(?:alloc|dup|mmap)\w*\s*\(", re.I)


class Block(NamedTuple):
    """Memory from malloc, or a thread's stack."""

    start: int
    size: int
    pc: int
    ordinal: int  # among the blocks from the same line, from 1


def entry_named(scope: Entry, name: str) -> Entry | None:
    """A variable, parameter or member of a scope, or of a block inside it."""
    for child in scope.children:
        if child.tag in ("variable", "formal_parameter", "member") and child.text("name") == name:
            return child
        inner = entry_named(child, name) if child.tag == "lexical_block" else None
        if inner:
            return inner
    return None


def type_behind(entry: Entry | None) -> Entry | None:
    """What a pointer points at, or an array's element."""
    proper = type_layers(entry)[-1] if entry else None
    return proper.reference("type") if proper and proper.tag in ("pointer_type", "array_type") else None


def expression_type(function: Entry, expression: str) -> Entry | None:
    """The type of an expression such as `table->rows[i]`, in a function."""
    first, *rest = re.findall(r"\[[^\]]*\]|->|\w+", expression)
    variable = entry_named(function, first) or entry_named(function.root, first)
    entry = variable.reference("type") if variable else None
    for part in rest:
        if entry is None or part == "->" or part.startswith("["):
            entry = type_behind(entry)
        else:
            member = entry_named(type_layers(entry)[-1], part)
            entry = member.reference("type") if member else None
    return entry


class Names:
    """Fills in the places and sources of a trace as they are asked for."""

    def __init__(self, trace: Trace, recording: Recording, symbols: Symbols) -> None:
        self.trace, self.recording, self.symbols = trace, recording, symbols
        self._places: dict[int, int] = {}
        self._sources: dict[str, int] = {}
        self._blocks: list[Block] = []
        self._allocations: Counter[int] = Counter()
        self._variables: dict[tuple[int, int, int | None, Block | None], Variable] = {}

    def source(self, path: str) -> int:
        path = os.path.abspath(path)
        if path not in self._sources:
            try:
                lines = source_read(path).split("\n")
            except OSError:  # a #line directive can name any file
                lines = []
            self._sources[path] = len(self.trace.sources)
            self.trace.sources.append(Source(printable(os.path.basename(path)), lines))
        return self._sources[path]

    def place(self, pc: int) -> int:
        """The line of the call that returns to `pc`."""
        if pc not in self._places:
            location = self.symbols.location(pc - 1) if pc else None
            self._places[pc] = len(self.trace.places) if location else NONE
            if location:
                self.trace.places.append(Place(self.source(location.path), location.line))
        return self._places[pc]

    def routine_place(self, address: int) -> int:
        """The line that names a function. Its first instruction may belong to a brace below that."""
        place = self.place(address + 1) if address else NONE
        if self.trace.source_line(place) == "{":
            self.trace.places[place] = self.trace.places[place]._replace(line=self.trace.places[place].line - 1)
        return place

    def block_add(self, start: int, size: int, pc: int) -> None:
        self._allocations[pc] += 1
        first = bisect.bisect_left(self._blocks, (start,))
        self._blocks[first:bisect.bisect_left(self._blocks, (start + size,))] = [
            Block(start, size, pc, self._allocations[pc])]

    def block(self, address: int) -> Block | None:
        index = bisect.bisect_left(self._blocks, (address + 1,)) - 1
        block = self._blocks[index] if index >= 0 else None
        return block if block and address < block.start + max(1, block.size) else None

    def block_name(self, block: Block) -> tuple[str, Entry | None]:
        """A heap block goes by the pointer that its malloc was assigned to. Also gives the type that it holds."""
        place = self.place(block.pc)
        ordinal = f"#{block.ordinal}" if block.ordinal > 1 else ""
        assigned = ALLOCATION.search(self.trace.source_line(place))
        function = self.symbols.debug_info.function_at(block.pc - 1)
        if not assigned or not function:
            return f"heap{ordinal}({self.trace.place_text(place)})", None
        return assigned[1] + ordinal, type_behind(expression_type(function, assigned[1]))

    def _in_heap(self, block: Block, address: int, size: int, kind: int | None) -> Variable:
        name, element = self.block_name(block)
        offset = address - block.start
        if element is None or not type_size(element) or size > type_size(element):
            return Variable(f"{name}+{offset}" if offset else f"*{name}", "", size, address, "other", False)
        index = offset // type_size(element)
        wanted = KIND_TYPES[kind] if kind is not None and kind < len(KIND_TYPES) else None
        part, _ = part_find(element, block.start + index * type_size(element), address, size, wanted)
        if block.size >= 2 * type_size(element) or index:
            return part._replace(name=f"{name}[{index}]{part.name}")
        return part._replace(name=f"{name}->{part.name[1:]}" if part.name[:1] == "." else f"*{name}{part.name}")

    def _as_kernel_says(self, address: int, size: int, kind: int | None) -> Variable:
        text = self.recording.names.get((address, False), b"")
        mark = MARK.search(text)
        numbers = [int(number, 16) for number in mark[2].split(b",")] if mark and mark[1] == b"s" else []
        local = self.symbols.local(numbers[0], numbers[1], numbers[2], size, kind) if len(numbers) >= 3 else None
        name = UNNAMED_LOCAL if numbers else self.rendered(text) or f"{address:#x}"
        return local or Variable(name, "", size, address, "other", False)

    def rendered(self, text: bytes) -> str:
        return printable(self.recording.marks.render(text).decode(errors="replace"))

    def variable(self, address: int, size: int = 1, kind: int | None = None) -> Variable:
        """What lies at an address now. `kind` is an enum address_kind."""
        block = self.block(address)
        key = (address, size, kind, block)
        if key not in self._variables:
            found = self._in_heap(block, address, size, kind) if block and block.pc else None
            found = found or self.symbols.variable(address, size, kind)
            self._variables[key] = found or self._as_kernel_says(address, size, kind)
        return self._variables[key]

    def handle(self, number: int) -> str:
        return self.rendered(self.recording.names.get((number, True), b"")) or f"handle {number}"

    def pointer(self, address: int) -> str:
        block = self.block(address)
        if block and block.pc and block.start == address:
            return self.block_name(block)[0]
        name = self.symbols.function(address) or f"&{self.variable(address).name}"
        return "NULL" if address == 0 else f"{address:#x}" if name.startswith("&0x") else name

    def value(self, variable: Variable, bits: int, size: int) -> str:
        """What `size` bytes of a variable mean, or "" if they are not one number."""
        is_whole = size in (1, 2, 4, 8) and (not variable.type or variable.size == size)
        if not is_whole or not USER_START <= variable.address < USER_END or variable.type == "pthread_t":
            return ""
        data = bits.to_bytes(8, "little")[:size]
        unsigned = int.from_bytes(data, "little")
        if variable.encoding == "float" and size >= 4:
            return f"{struct.unpack('<f' if size == 4 else '<d', data)[0]:g}"
        looks_like_pointer = not variable.type and size == 4 and USER_START <= unsigned < USER_END
        if variable.encoding == "pointer" or looks_like_pointer:
            target = self.pointer(unsigned)
            return OWN_BLOCK if target == variable.name else target
        if re.fullmatch(r"(volatile )?char", variable.type) and 32 <= unsigned < 127:
            return repr(chr(unsigned))
        return str(int.from_bytes(data, "little", signed=variable.encoding != "unsigned"))
