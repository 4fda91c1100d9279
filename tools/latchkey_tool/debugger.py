"""Starts GDB beside a machine, attached and with the symbols and Latchkey's extension loaded."""
from __future__ import annotations

import os
import shutil

from .products import tool_missing


def gdb_find() -> str:
    for name in (os.environ.get("LATCHKEY_GDB"), "gdb-multiarch", "i386-elf-gdb", "gdb"):
        if name and shutil.which(name):
            return name
    raise tool_missing("gdb")
