"""Unbuffered writes to the standard streams, so that output and reports keep their order."""
import os
import select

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
