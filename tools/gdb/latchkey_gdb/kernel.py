"""Reads the kernel's variables, and moves between GDB's threads and frames."""
from __future__ import annotations

import contextlib
import functools
import os
from pathlib import Path
from typing import Iterator

import gdb

from latchkey_tool.symbols import Symbols

USER_START, USER_END = 0x40000000, 0xF0000000


def kernel_file() -> gdb.Objfile:
    """It is loaded first, so that a pointer to an incomplete `struct task` finds the kernel's and not the program's."""
    return next(file for file in gdb.objfiles() if file.filename == gdb.current_progspace().filename)


def program_file() -> gdb.Objfile:
    return next(file for file in gdb.objfiles() if file.filename != gdb.current_progspace().filename)


@functools.lru_cache(maxsize=None)
def kernel_addresses() -> dict[str, int]:
    """From the file that was booted, which lies beside GDB's copy."""
    return Symbols(Path(kernel_file().filename).with_name("kernel")).addresses


def kernel_variable(name: str) -> gdb.Value:
    """A global of the kernel's. Asked for its address, GDB may give that of another variable with the same name."""
    value_type = kernel_file().lookup_global_symbol(name).type
    return gdb.Value(kernel_addresses()[name]).cast(value_type.pointer()).dereference()


def kernel_type(name: str) -> gdb.Type:
    """`struct name`. The C library has structures of the same names."""
    return kernel_file().lookup_static_symbol(name, gdb.SYMBOL_STRUCT_DOMAIN).type


def pointer(address: int, structure: str) -> gdb.Value:
    return gdb.Value(address).cast(kernel_type(structure).pointer())


def members(head: gdb.Value, structure: str, link_name: str) -> list[gdb.Value]:
    """Pointers to the members of a struct list."""
    offset = kernel_type(structure)[link_name].bitpos // 8
    found: dict[int, gdb.Value] = {}
    link = head["first"]
    while link and int(link) not in found:
        found[int(link)] = pointer(int(link) - offset, structure)
        link = link["next"]
    return list(found.values())


def queued(head: gdb.Value) -> list[gdb.Value]:
    return members(head, "thread", "queue_link")


def words_at(address: int, count: int) -> list[int]:
    return list(memoryview(bytes(gdb.selected_inferior().read_memory(address, 4 * count))).cast("I"))


def text_of(value: gdb.Value) -> str:
    return str(value.string(errors="replace")) if int(value.cast(gdb.lookup_type("char").pointer())) else "?"


def gdb_threads() -> dict[int, gdb.InferiorThread]:
    """By the address of the struct thread."""
    if gdb.selected_thread() is None:
        raise gdb.GdbError("The program is not running.")
    gdb.execute("info threads 1", to_string=True)  # has GDB bring its list up to date
    return {int.from_bytes(thread.handle(), "little"): thread for thread in gdb.selected_inferior().threads()}


@contextlib.contextmanager
def selection_kept() -> Iterator[None]:
    thread, level = gdb.selected_thread(), gdb.selected_frame().level()
    try:
        yield
    finally:
        thread.switch()
        next((frame for frame in frames() if frame.level() == level), gdb.newest_frame()).select()


def frames(limit: int = 200) -> Iterator[gdb.Frame]:
    """Of the selected thread, newest first."""
    frame = gdb.newest_frame()
    while frame is not None and frame.level() < limit:
        yield frame
        try:
            frame = frame.older()
        except gdb.error:
            return


def is_library_file(symtab: gdb.Symtab) -> bool:
    return any(folder in f"/{symtab.filename}" for folder in ("/lib/libc/", "/lib/base/", "/libgcc/"))


def is_users(frame: gdb.Frame) -> bool:
    """Whether the frame runs the program's own code, and not the kernel's or the C library's."""
    symtab = frame.find_sal().symtab
    return USER_START <= frame.pc() < USER_END and symtab is not None and not is_library_file(symtab)


def users_frame() -> gdb.Frame | None:
    return next(filter(is_users, frames()), None)


def line_of(place: gdb.Symtab_and_line) -> str:
    return f"{os.path.basename(place.symtab.filename)}:{place.line}" if place.symtab else "?"


def site_of(return_address: int) -> str:
    return f" ({line_of(gdb.find_pc_line(return_address - 1))})" if return_address else ""
