"""Follows DWARF types from a variable down to the element or member that lies at an address."""
from __future__ import annotations

import math
import re
from typing import NamedTuple

from .dwarf import Entry

POINTER_SIZE = 4
FRAME_BASE_ABOVE_EBP = 8  # the saved ebp and the return address
QUALIFIERS = {"const_type": "const", "volatile_type": "volatile", "atomic_type": "_Atomic", "restrict_type": ""}
AGGREGATES = {"structure_type": "struct", "union_type": "union", "enumeration_type": "enum"}
ENCODINGS = {2: "unsigned", 4: "float", 5: "signed", 6: "signed", 7: "unsigned", 8: "unsigned"}  # by DW_ATE_ number
OPAQUE_TYPE = re.compile(r"pthread_\w+_t|sem_t|mtx_t|cnd_t|once_flag|atomic_flag")
# In the order of enum address_kind.
KIND_TYPES = ("pthread_mutex_t", "pthread_cond_t", "sem_t", "pthread_rwlock_t", "pthread_rwlock_t", "pthread_barrier_t",
              "pthread_spinlock_t", "pthread_once_t")


class Variable(NamedTuple):
    name: str  # accounts[0].balance
    type: str  # as C spells it, such as "volatile int"; empty without debug information
    size: int
    address: int  # where this part starts
    encoding: str  # "signed", "unsigned", "float", "pointer" or "other"
    volatile: bool


def type_layers(entry: Entry | None) -> list[Entry]:
    """A type, then what each of its typedefs and qualifiers stands for. The last is the type proper."""
    layers = []
    while entry:
        layers.append(entry)
        entry = entry.reference("type") if entry.tag == "typedef" or entry.tag in QUALIFIERS else None
    return layers


def array_lengths(array: Entry) -> list[int]:
    """The length of each dimension, or 0 where it is not a constant."""
    def length(subrange: Entry) -> int:
        last = subrange.number("upper_bound")
        return subrange.number("count") or 0 if last is None else last + 1
    return [length(child) for child in array.children if child.tag == "subrange_type"]


def type_size(entry: Entry | None) -> int:
    if entry is None:
        return 0
    proper = type_layers(entry)[-1]
    if proper.tag == "array_type":
        return math.prod(array_lengths(proper)) * type_size(proper.reference("type"))
    return proper.number("byte_size") or (POINTER_SIZE if proper.tag == "pointer_type" else 0)


def type_name(entry: Entry | None) -> str:
    if entry is None:
        return "void"
    if entry.tag in AGGREGATES:
        return f"{AGGREGATES[entry.tag]} {entry.text('name')}".strip()
    if entry.text("name"):
        return entry.text("name")
    inner = type_name(entry.reference("type"))
    if entry.tag == "pointer_type":
        return inner + ("*" if inner.endswith("*") else " *")
    if entry.tag == "array_type":
        return inner + "".join(f"[{length or ''}]" for length in array_lengths(entry))
    if entry.tag in QUALIFIERS:
        return (inner + QUALIFIERS[entry.tag] if inner.endswith("*") else f"{QUALIFIERS[entry.tag]} {inner}").strip()
    return "function"


def type_encoding(proper: Entry) -> str:
    if proper.tag == "pointer_type":
        return "pointer"
    return ENCODINGS.get(proper.number("encoding") or 0, "other")


def parts_holding(proper: Entry, offset: int, size: int) -> list[tuple[str, Entry, int]]:
    """The element, or each member, that holds `size` bytes at `offset`: its suffix in C, its type and its offset."""
    parts = []
    element = proper.reference("type")
    if proper.tag == "array_type" and element and type_size(element):
        index = offset // type_size(element)
        start, suffix = index * type_size(element), ""
        for length in reversed(array_lengths(proper)[1:]):
            index, column = divmod(index, length or 1)
            suffix = f"[{column}]{suffix}"
        parts.append((f"[{index}]{suffix}", element, start))
    for member in proper.children:
        member_type = member.reference("type")
        if member.tag == "member" and member_type and not member.text("bit_size"):
            suffix = f".{member.text('name')}" if member.text("name") else ""
            parts.append((suffix, member_type, member.number("data_member_location") or 0))
    return [(suffix, part, start) for suffix, part, start in parts if start <= offset <= start + type_size(part) - size]


def part_find(entry: Entry, start: int, address: int, size: int, wanted: str | None) -> tuple[Variable, bool]:
    """The innermost part of an object of type `entry`, named by its suffix, and whether it is of the wanted type."""
    layers = type_layers(entry)
    volatile = any(layer.tag == "volatile_type" for layer in layers)
    typedefs = [layer.text("name") for layer in layers if layer.tag == "typedef"]
    found = []
    if not any(OPAQUE_TYPE.fullmatch(name) for name in typedefs):
        for suffix, part_type, offset in parts_holding(layers[-1], address - start, size):
            part, is_wanted = part_find(part_type, start + offset, address, size, wanted)
            found.append((part._replace(name=suffix + part.name, volatile=volatile or part.volatile), is_wanted))
    if found:
        return max(found, key=lambda candidate: (candidate[1], candidate[0].size == size))
    whole = Variable("", type_name(entry), type_size(entry), start, type_encoding(layers[-1]), volatile)
    return whole, wanted in typedefs


def part_name(variable: Entry, start: int, address: int, size: int | None, kind: int | None) -> Variable | None:
    """Names what lies at `address` in a variable that begins at `start`."""
    entry = variable.reference("type")
    if entry is None:
        return None
    wanted = KIND_TYPES[kind] if kind is not None and kind < len(KIND_TYPES) else None
    part, _ = part_find(entry, start, address, size or 1, wanted)
    return part._replace(name=variable.text("name") + part.name)


def local_find(function: Entry, instruction: int, ebp: int, address: int) -> tuple[Entry, int] | None:
    """The local variable or parameter that contains `address`, and where it starts."""
    frame_base = ebp + (FRAME_BASE_ABOVE_EBP if "call_frame_cfa" in function.text("frame_base") else 0)
    # Variables of different blocks can share a slot, so blocks that include the instruction come first.
    scopes = [function]
    while scopes:
        for entry in scopes.pop().children:
            if entry.tag in ("lexical_block", "inlined_subroutine"):
                scopes.insert(len(scopes) if entry.covers(instruction) else 0, entry)
            place = re.search(r"\(DW_OP_(fbreg|breg5 \(ebp\)): (-?\d+)\)$", entry.text("location"))
            if place:
                start = (frame_base if place[1] == "fbreg" else ebp) + int(place[2])
                if start <= address < start + type_size(entry.reference("type")):
                    return entry, start
    return None
