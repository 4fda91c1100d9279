"""Boots a search or a replay, and collects all that the kernel sends about it."""

from __future__ import annotations

import struct
from typing import Callable

from . import link, protocol
from .errors import ToolError
from .marks import MarkRenderer
from .protocol import Outcome, Race, Record, Request, Result, Turn, Verdict
from .session import Session
from .streams import STDERR, STDOUT, stream_write
from .subject import Subject

OUTPUT_LIMIT = 16 << 20


class Recording:
    """Listens to a session from the moment that it is made."""

    def __init__(self, session: Session, echo: bool = False) -> None:
        """With `echo`, output and reports also go where they would without a recording."""
        self.marks: MarkRenderer = session.marks
        self.records: list[Record] = []
        self.races: list[Race] = []
        self.outcomes: list[Outcome] = []
        self.turns: tuple[Turn, ...] = ()
        self.names: dict[tuple[int, bool], bytes] = {}  # by the object, and whether it is a handle
        self.output = {STDOUT: bytearray(), STDERR: bytearray()}
        self._report = bytearray()
        self._result: Result | None = None
        for kind, kept in ((link.STDOUT, self.output[STDOUT]), (link.STDERR, self.output[STDERR]),
                           (link.REPORT, self._report)):
            session.handlers[kind] = self._keeper(kept, session.handlers[kind] if echo else None)
        session.handlers.update({
            protocol.LINK_EVENTS: lambda payload: self.records.extend(protocol.records_decode(payload)),
            protocol.LINK_RACE: lambda payload: self.races.append(protocol.race_decode(payload)),
            protocol.LINK_OUTCOME: lambda payload: self.outcomes.append(protocol.outcome_decode(payload)),
            protocol.LINK_SCHEDULE: self._schedule_receive,
            protocol.LINK_NAME: self._name_receive,
            protocol.LINK_RESULT: self._result_receive,
        })

    @staticmethod
    def _keeper(kept: bytearray, also: Callable[[bytes], None] | None) -> Callable[[bytes], None]:
        def keep(payload: bytes) -> None:
            if len(kept) < OUTPUT_LIMIT:
                kept.extend(payload)
            if also:
                also(payload)
        return keep

    def _schedule_receive(self, payload: bytes) -> None:
        self.turns += protocol.turns_decode(payload)

    def _name_receive(self, payload: bytes) -> None:
        number, flags = struct.unpack_from("<2I", payload)
        self.names[number, bool(flags)] = payload[8:]

    def _result_receive(self, payload: bytes) -> None:
        self._result = protocol.result_decode(payload)

    @property
    def report(self) -> str:
        """The kernel's own reports, with names and lines in place of their marks."""
        return self.marks.render(bytes(self._report)).decode(errors="replace").strip("\n")

    @property
    def result(self) -> Result:
        """Raises ToolError if the kernel panicked or refused the program."""
        if self._result is None or self._result.verdict == Verdict.REFUSED:
            stream_write(STDERR, f"{self.report}\n".lstrip("\n").encode())
            raise ToolError("no result: " + ("the kernel stopped" if self._result is None else
                                             "this program cannot be run under a schedule"))
        return self._result

    @property
    def verdict(self) -> Verdict:
        return Verdict(self.result.verdict)


def schedule_run(subject: Subject, request: Request, progress: Callable[[Result], None] = lambda result: None,
                 timeout: float | None = None) -> Recording:
    """Boots once, or twice if the program turns out to read its standard input."""
    while True:
        session = Session(subject.machine(request), timeout)
        session.input = b""
        recording = Recording(session)
        session.handlers[protocol.LINK_PROGRESS] = lambda payload: progress(protocol.result_decode(payload))
        session.run()
        if recording.verdict != Verdict.NEEDS_INPUT or subject.input is not None:
            return recording
        subject.input_collect()
