"""Finds the program's pthread objects and their names, by walking its variables."""
from __future__ import annotations

import collections
import functools
from pathlib import Path
from typing import Iterator

import gdb

from latchkey_tool.symbols import Symbols

from .kernel import USER_END, USER_START, frames, gdb_threads, is_library_file, is_users, program_file, selection_kept
from .printers import describer_find

ELEMENT_LIMIT = 256  # of one array
VALUE_LIMIT = 5000
HEAP_ARRAY_LIMIT = 64 << 10


@functools.lru_cache(maxsize=None)
def static_symbols(filename: str) -> list[gdb.Symbol]:
    file = gdb.lookup_objfile(filename)
    names = [symbol.name for symbol in Symbols(Path(filename)).table if not symbol.is_code and symbol.name[0] != "_"]
    found = (file.lookup_global_symbol(name) or file.lookup_static_symbol(name) for name in dict.fromkeys(names))
    return [symbol for symbol in found if symbol and not is_library_file(symbol.symtab)]


def has_primitive(value_type: gdb.Type, pointers: int = 2) -> bool:
    """Whether a value of this type holds a primitive, or leads to one through so many pointers."""
    if describer_find(value_type):
        return str(value_type.name) != "lk_handle"
    plain = value_type.strip_typedefs()
    if plain.code == gdb.TYPE_CODE_STRUCT:
        return any(has_primitive(field.type, pointers) for field in plain.fields())
    if plain.code == gdb.TYPE_CODE_PTR:
        return pointers > 0 and has_primitive(plain.target(), pointers - 1)
    return bool(plain.code == gdb.TYPE_CODE_ARRAY) and has_primitive(plain.target(), pointers)


def frame_variables(frame: gdb.Frame) -> Iterator[tuple[str, gdb.Value]]:
    block, line = frame.block(), frame.find_sal().line
    while block and not block.is_static:
        for symbol in block:
            is_declared = symbol.is_argument or (symbol.is_variable and symbol.line < line)
            if is_declared and has_primitive(symbol.type):
                yield symbol.name, symbol.value(frame)
        block = block.superblock


def roots() -> list[tuple[str, gdb.Value]]:
    found = [(symbol.name, symbol.value()) for symbol in static_symbols(program_file().filename)
             if has_primitive(symbol.type) and not symbol.needs_frame]
    with selection_kept():
        for _, thread in sorted(gdb_threads().items(), key=lambda item: int(item[1].num)):
            thread.switch()
            for frame in filter(is_users, frames()):
                found += frame_variables(frame)
    return found


def parts(name: str, value: gdb.Value) -> Iterator[tuple[str, gdb.Value]]:
    plain = value.type.strip_typedefs()
    if plain.code == gdb.TYPE_CODE_ARRAY:
        base = f"({name})" if name.startswith("*") else name
        yield from ((f"{base}[{index}]", value[index]) for index in range(min(plain.range()[1] + 1, ELEMENT_LIMIT)))
        return
    for field in plain.fields():
        if has_primitive(field.type):
            member = f"{name[1:]}->{field.name}" if name.startswith("*") else f"{name}.{field.name}"
            yield member if field.name else name, value[field]


class Census:
    """`objects` maps an address to its name and value. A name that needs no pointer wins over one that does."""

    def __init__(self) -> None:
        self.objects: dict[int, tuple[str, gdb.Value]] = {}
        self._pointers: dict[tuple[int, str], tuple[str, gdb.Value]] = {}
        self._pending = collections.deque(roots())
        for _ in range(VALUE_LIMIT):
            if self._pending:
                self._visit(*self._pending.popleft())

    def _visit(self, name: str, value: gdb.Value) -> None:
        try:
            if describer_find(value.type):
                value.fetch_lazy()
                self.objects.setdefault(int(value.address or 0), (name, value))
            elif value.type.strip_typedefs().code != gdb.TYPE_CODE_PTR:
                for part in parts(name, value):
                    self._visit(*part)
            elif USER_START <= int(value) < USER_END and (int(value), str(value.type)) not in self._pointers:
                self._pointers[int(value), str(value.type)] = name, value
                self._pending.append((f"*{name}", value.dereference()))
        except gdb.error:  # optimized out, or a pointer that leads nowhere
            pass

    def name(self, address: int) -> str:
        """An object that the walk missed may be a later element of an array that a pointer leads to."""
        if address not in self.objects:
            below = [key for key in self._pointers if 0 < address - key[0] < HEAP_ARRAY_LIMIT]
            if below:
                name, first = self._pointers[max(below)]
                index = (address - int(first)) // first.dereference().type.sizeof
                self._visit(f"{name}[{index}]", first[index])
        return self.objects[address][0] if address in self.objects else f"the object at {address:#x}"
