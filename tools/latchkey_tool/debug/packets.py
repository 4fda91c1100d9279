"""The packets of GDB's remote serial protocol, on a socket."""
from __future__ import annotations

import re
import socket

BREAK = "\x03"  # sent outside any packet, to stop a running machine
PACKET = re.compile(rb"\x03|\$([^#]*)#..", re.S)


class Disconnected(Exception):
    """The other end of a connection has gone."""

    def __init__(self, connection: Connection) -> None:
        super().__init__()
        self.connection = connection


class Connection:
    """Payloads are text with one character for each byte."""

    def __init__(self, link: socket.socket) -> None:
        self._socket = link
        self._received = b""

    def fileno(self) -> int:
        return self._socket.fileno()

    def _write(self, data: bytes) -> None:
        try:
            self._socket.sendall(data)
        except OSError:
            raise Disconnected(self) from None

    def send(self, payload: str) -> None:
        data = payload.encode("latin-1")
        self._write(data if payload == BREAK else b"$%s#%02x" % (data, sum(data) % 256))

    def fill(self) -> None:
        """Waits for more bytes."""
        try:
            data = self._socket.recv(1 << 16)
        except OSError:
            data = b""
        if not data:
            raise Disconnected(self)
        self._received += data

    def take(self) -> str | None:
        """The next packet or BREAK among the bytes that have come. A Unix socket damages none, so no sum is checked."""
        match = PACKET.search(self._received)
        if match is None:
            return None
        self._received = self._received[match.end():]
        if match[1] is None:
            return BREAK
        self._write(b"+")
        return match[1].decode("latin-1")

    def close_await(self) -> None:
        """Raises Disconnected once the other end closes. Its last acknowledgement must find us still here."""
        while True:
            self.fill()

    def receive(self) -> str:
        while (packet := self.take()) is None:
            self.fill()
        return packet
