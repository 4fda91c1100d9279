"""Boots a machine whose programs are meant to crash, and keeps what it says."""
from __future__ import annotations

from latchkey_tool import link
from latchkey_tool.errors import ToolError
from latchkey_tool.machine import Machine
from latchkey_tool.session import Session

REPORT_SHOWN = 6000


class Boot:
    """`output` has both of the programs' streams, and `report` the kernel's reports and listings with their marks."""

    def __init__(self, machine: Machine, timeout: float, typed: bytes = b"") -> None:
        output, report = bytearray(), bytearray()
        self._session = Session(machine, timeout)
        self._session.input = typed
        self._session.handlers.update({link.STDOUT: output.extend, link.STDERR: output.extend,
                                       link.REPORT: report.extend, link.LISTING: report.extend})
        try:
            self.status = self._session.run()
        except ToolError as error:
            self.status = error.status
            report += f"\n{error}\n".encode()
        self.output = output.decode(errors="replace")
        self.report = bytes(report)

    def account(self) -> str:
        """How it ended, with names and lines. Looking those up for every report would take longer than the run."""
        start = self.report.rfind(b"kernel panic")
        ending = self.report[start:] if start >= 0 else self.report[-REPORT_SHOWN:].partition(b"\n")[2] or self.report
        return f"{self._session.marks.render(ending).decode(errors='replace')}{self.output}status {self.status}"
