"""Times what a user waits for: the boot, a whole `latchkey run`, the search, and a run that is traced."""
from __future__ import annotations

import json
import statistics
import time
from typing import Callable

from latchkey_tool import link
from latchkey_tool.machine import Machine
from latchkey_tool.session import Session
from latchkey_tool.workspace import Workspace

from .samples import PROGRAMS, latchkey, table_print

SCHEDULES = 5000
TRACED_ROUNDS = 5000  # of three threads that each lock and unlock


def seconds(*words: object) -> float:
    began = time.monotonic()
    latchkey(*words)
    return time.monotonic() - began


def boot_seconds() -> float:
    with Workspace() as workspace:
        machine = Machine(workspace)
        machine.builtins_add()
        session = Session(machine)
        session.input = b""
        outputs: list[float] = []
        session.handlers[link.STDOUT] = lambda _: outputs.append(time.monotonic())
        began = time.monotonic()
        session.run()
        return outputs[0] - began


def schedules_per_second() -> float:
    """Compiling and booting are included."""
    began = time.monotonic()
    result = json.loads(latchkey("explore", PROGRAMS / "trio.c", "--schedules", SCHEDULES, "--json"))
    return float(result["schedules"]) / (time.monotonic() - began)


def traced_seconds() -> float:
    with Workspace() as workspace:
        return seconds("run", PROGRAMS / "trio.c", "--perfetto", workspace.path / "trace.json", "--", TRACED_ROUNDS)


def waits_measure(rounds: int) -> None:
    operations = f"{3 * 2 * TRACED_ROUNDS:,} lock operations"
    measures: dict[str, tuple[Callable[[], float], str]] = {
        "QEMU's start to the shell's prompt": (boot_seconds, "{:.2f} s"),
        "`latchkey run hello.c`": (lambda: seconds("run", PROGRAMS / "hello.c"), "{:.2f} s"),
        "schedules a second, three threads": (schedules_per_second, "{:,.0f}"),
        f"a run of {operations}": (lambda: seconds("run", PROGRAMS / "trio.c", "--", TRACED_ROUNDS), "{:.2f} s"),
        "the same, traced and saved": (traced_seconds, "{:.2f} s"),
    }
    rows = [["", "median", "least", "most"]]
    for name, (measure, form) in measures.items():
        values = [measure() for _ in range(rounds)]
        rows.append([name, *map(form.format, (statistics.median(values), min(values), max(values)))])
    table_print("What a user waits for", rows)
