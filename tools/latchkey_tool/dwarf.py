"""Reads the tree of DWARF entries from the dump that readelf prints, one compilation unit at a time as needed."""
from __future__ import annotations

import functools
import re
from typing import Iterator

UNIT_START = re.compile(r"^  Compilation Unit @", re.M)
ROW = re.compile(r"^ <(\d+)><(\w+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)|^ +<\w+> +DW_AT_(\w+) *: (.*)", re.M)
FORM_PREFIX = re.compile(r"^(\([^)]*\):? )+")  # "(strp) (offset: 0x2f): " and the like


class Entry:
    """A debugging information entry. Tags and attributes are named without DW_TAG_ and DW_AT_."""

    def __init__(self, tag: str, unit: dict[int, Entry]) -> None:
        self.tag = tag
        self.attributes: dict[str, str] = {}
        self.children: list[Entry] = []
        self._unit = unit

    def text(self, attribute: str) -> str:
        """An attribute's value, or "". A definition has the name and type of the declaration that it refers to."""
        if attribute in self.attributes:
            return FORM_PREFIX.sub("", self.attributes[attribute]).strip()
        if attribute in ("name", "type"):
            origin = self.reference("specification") or self.reference("abstract_origin")
            return origin.text(attribute) if origin else ""
        return ""

    def number(self, attribute: str) -> int | None:
        match = re.match(r"(0x[0-9a-f]+|-?\d+)(?!\w| byte block)", self.text(attribute))
        return int(match[1], 0) if match else None

    def reference(self, attribute: str) -> Entry | None:
        match = re.match(r"<(0x[0-9a-f]+|0)>", self.text(attribute))
        return self._unit.get(int(match[1], 16)) if match else None

    @property
    def root(self) -> Entry:
        """The compilation unit, whose children include the file's static variables."""
        return next(iter(self._unit.values()))

    def covers(self, instruction: int) -> bool | None:
        """Whether the entry's code includes the instruction; None if its code is not one range."""
        low, length = self.number("low_pc"), self.number("high_pc")
        return None if low is None or length is None else low <= instruction < low + length


class Unit:
    def __init__(self, dump: str) -> None:
        self.dump = dump

    @functools.cached_property
    def entries(self) -> dict[int, Entry]:
        entries: dict[int, Entry] = {}
        path: list[Entry] = []
        for depth, offset, tag, attribute, value in ROW.findall(self.dump):
            if tag:
                entry = entries[int(offset, 16)] = Entry(tag, entries)
                del path[int(depth):]
                if path:
                    path[-1].children.append(entry)
                path.append(entry)
            elif path:
                path[-1].attributes[attribute] = value
        return entries


class DebugInfo:
    def __init__(self, dump: str) -> None:
        self._units = [Unit(text) for text in UNIT_START.split(dump)[1:]]
        self._statics: dict[int, Entry | None] = {}

    def _entries(self, tag: str, mentioning: str = "") -> Iterator[Entry]:
        for unit in self._units:
            if mentioning in unit.dump:
                yield from (entry for entry in unit.entries.values() if entry.tag == tag)

    def static_at(self, address: int) -> Entry | None:
        """The static variable that starts at `address`."""
        if address not in self._statics:
            place = f"(DW_OP_addr: {address:x})"
            found = (entry for entry in self._entries("variable", place) if entry.text("location").endswith(place))
            self._statics[address] = next(found, None)
        return self._statics[address]

    def member_offsets(self, structure: str) -> dict[str, int]:
        """Where each member of `struct structure` lies. The empty name gives the size of the whole."""
        for entry in self._entries("structure_type", f" {structure}\n"):
            if entry.text("name") == structure and entry.children:
                offsets = {member.text("name"): member.number("data_member_location") or 0 for member in entry.children}
                return {**offsets, "": entry.number("byte_size") or 0}
        raise KeyError(structure)

    def function_at(self, instruction: int) -> Entry | None:
        return next((entry for entry in self._entries("subprogram") if entry.covers(instruction)), None)
