"""The words for each kind of event, and what sort of object it works on."""

from __future__ import annotations

import re

from .protocol import FLAG_TRY, Kind, Record

FAILED_ASSERTION = re.compile(r"Assertion `(.*)' failed\.$")  # the C library's last words
ACCESSES = (Kind.READ, Kind.WRITE, Kind.UPDATE)
TAKES = (Kind.LOCK, Kind.READ_LOCK, Kind.WRITE_LOCK)

# The trace's kind of object, and the enum address_kind.
OBJECT_KINDS: dict[int, tuple[str, int | None]] = {
    **dict.fromkeys((Kind.LOCK, Kind.UNLOCK), ("lock", 0)),
    **dict.fromkeys((Kind.COND_WAIT, Kind.SIGNAL, Kind.BROADCAST), ("condition", 1)),
    **dict.fromkeys((Kind.SEM_WAIT, Kind.SEM_POST, Kind.SEM_VALUE), ("semaphore", 2)),
    **dict.fromkeys((Kind.READ_LOCK, Kind.WRITE_LOCK, Kind.RW_UNLOCK), ("lock", 3)),
    Kind.BARRIER: ("barrier", 5),
    Kind.ONCE: ("once", 7),
    Kind.DESTROY: ("lock", None),
}

VERBS: dict[int, str] = {
    **{kind: kind.name.lower() for kind in Kind},
    Kind.READ_LOCK: "rdlock", Kind.WRITE_LOCK: "wrlock", Kind.RW_UNLOCK: "unlock", Kind.SEM_WAIT: "wait",
    Kind.SEM_POST: "post", Kind.SEM_VALUE: "getvalue", Kind.COND_WAIT: "wait", Kind.LIBRARY: "call",
    Kind.SYSCALL: "call", Kind.IRQ_DISABLE: "cli", Kind.IRQ_RESTORE: "sti", Kind.FINISH: "end",
    Kind.HANDLER: "enter a signal handler", Kind.ONCE_RAN: "finish once",
}

# The guest's numbers, which need not be the host's.
ERRORS = {1: "EPERM", 3: "ESRCH", 4: "EINTR", 9: "EBADF", 11: "EAGAIN", 12: "ENOMEM", 16: "EBUSY", 22: "EINVAL",
          35: "EDEADLK", 75: "EOVERFLOW", 110: "ETIMEDOUT"}


def verb(record: Record) -> str:
    return "try" * bool(record.flags & FLAG_TRY) + VERBS.get(record.kind, "step")


def error_name(number: int) -> str:
    return ERRORS.get(number, f"error {number}")
