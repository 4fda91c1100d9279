"""Latchkey's extension of GDB: the `lk` commands, printers for the primitives, and backtraces across traps."""
