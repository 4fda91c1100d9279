"""The frames that cross COM1 between the kernel and the tool, as lib/abi/link.h defines them."""
from __future__ import annotations

import re

ESCAPE, BEGIN, END = b"\xfd", b"\xfe", b"\xff"
FLIP = 0x20

HELLO, STDOUT, STDERR, REPORT, WANT, STATUS = "H", "1", "2", "R", "W", "X"
LISTING = "L"
INPUT, INTERRUPT, TIMEOUT = "I", "C", "T"

FRAME = re.compile(rb"\xfe([^\xfe\xff])([^\xfe\xff]*)(?=[\xfe\xff])")


def escaped(byte: bytes) -> bytes:
    return ESCAPE + bytes([byte[0] ^ FLIP])


def frame_encode(kind: str, payload: bytes = b"") -> bytes:
    for byte in (ESCAPE, BEGIN, END):
        payload = payload.replace(byte, escaped(byte))
    return BEGIN + kind.encode() + payload + END


def payload_decode(payload: bytes) -> bytes:
    payload = payload.rstrip(ESCAPE)  # a frame that a panic cut short can end in half a pair
    for byte in (END, BEGIN, ESCAPE):
        payload = payload.replace(escaped(byte), byte)
    return payload


class FrameDecoder:
    """Turns bytes, however they are cut up, into frames."""

    def __init__(self) -> None:
        self.preamble = b""  # what came before any frame: a kernel that fails early writes plain text
        self._unfinished = bytearray()
        self._started = False

    def feed(self, data: bytes) -> list[tuple[str, bytes]]:
        """Returns the type and payload of each frame that `data` completes."""
        if not self._started:
            self.preamble += data.partition(BEGIN)[0]
            self._started = BEGIN in data
        self._unfinished += data
        if BEGIN not in data and END not in data:
            return []
        text = bytes(self._unfinished)
        last = text.rfind(BEGIN)
        self._unfinished = bytearray(text[last:] if last > text.rfind(END) else b"")
        return [(chr(kind[0]), payload_decode(payload)) for kind, payload in FRAME.findall(text)]
