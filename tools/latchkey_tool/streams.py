"""Unbuffered writes to the standard streams, so that output and reports keep their order."""
import contextlib
import os
import select
import signal
from typing import Iterator

STDIN, STDOUT, STDERR = 0, 1, 2


def streams_open_missing() -> None:
    """Puts /dev/null in place of a closed standard stream, whose number would otherwise go to one of our own files."""
    descriptor = os.open(os.devnull, os.O_RDWR)
    while descriptor <= STDERR:
        os.set_inheritable(descriptor, True)
        descriptor = os.open(os.devnull, os.O_RDWR)
    os.close(descriptor)


def stream_write(descriptor: int, data: bytes) -> None:
    """Writes all of `data`, even if whoever shares the descriptor has made it non-blocking."""
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest):]
        except BlockingIOError:
            select.select([], [descriptor], [])


def notice(message: str) -> None:
    """Prints one of the tool's own messages."""
    stream_write(STDERR, f"latchkey: {message}\n".encode(errors="surrogateescape"))


def terminal_mask() -> int:
    """Bit N is set if descriptor N is a terminal."""
    return sum(1 << descriptor for descriptor in (STDIN, STDOUT, STDERR) if os.isatty(descriptor))


@contextlib.contextmanager
def terminal_borrowed() -> Iterator[None]:
    """Under make, takes the terminal's signals for this process, since make would count Ctrl-C as a failed build."""
    group = os.getpgrp()
    try:
        is_shared = os.tcgetpgrp(STDIN) == os.tcgetpgrp(STDOUT) == group != os.getpid()
    except OSError:
        is_shared = False
    if not is_shared or "MAKELEVEL" not in os.environ:
        yield
        return
    for number in (signal.SIGTTOU, signal.SIGTSTP):  # nobody would resume us after a Ctrl-Z
        signal.signal(number, signal.SIG_IGN)
    os.setpgrp()
    os.tcsetpgrp(STDIN, os.getpgrp())
    try:
        yield
    finally:
        with contextlib.suppress(OSError):  # the terminal may have hung up
            os.tcsetpgrp(STDIN, group)
