"""Collects the times that the benchmark programs print, and sums them up."""
from __future__ import annotations

import re
import statistics
from pathlib import Path
from typing import Sequence

from latchkey_tool.errors import ToolError
from latchkey_tool.products import ROOT, tool_run

PROGRAMS = Path(__file__).parent / "programs"


class Samples(dict[str, list[float]]):
    """Nanoseconds per operation, by workload."""

    def add(self, output: str) -> None:
        found = re.findall(r"bench (\w+) ([\d.]+)", output)
        if not found:
            raise ToolError(f"the benchmark printed no result:\n{output}")
        for name, value in found:
            self.setdefault(name, []).append(float(value))

    def median(self, name: str) -> float:
        return statistics.median(self[name])

    def cell(self, name: str) -> str:
        """The median, and half the range as a share of it."""
        spread = (max(self[name]) - min(self[name])) / 2 / self.median(name)
        return f"{self.median(name):,.0f} ±{spread:.0%}"


def latchkey(*words: object) -> str:
    """What the command prints, run as a user would run it."""
    result = tool_run([str(word) for word in (ROOT / "tools/latchkey", *words)])
    if result.returncode != 0:
        raise ToolError(f"latchkey {words[0]} ended with status {result.returncode}:\n{result.stderr.decode()}")
    return result.stdout.decode()


def table_print(title: str, rows: Sequence[Sequence[str]]) -> None:
    """Prints Markdown that also lines up as plain text. The first row is the heading."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    lines = [[row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])] for row in rows]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)
