"""Runs the benchmarks and prints their tables. The systems take turns, so that a slow spell hits both."""
from __future__ import annotations

import argparse
import statistics
import sys
from pathlib import Path

from latchkey_tool.errors import ToolError
from latchkey_tool.products import BUILD
from latchkey_tool.workspace import Workspace

from .bars import bars_draw
from .linux import Linux, kernel_fetch
from .samples import PROGRAMS, Samples, latchkey, table_print
from .waits import waits_measure

CPUS = {"1 CPU": 1, "2 CPUs": 2}
CROWDS = (10, 1000, 10000)
CROWD_MEMORY = 512
OPTIMIZE = "-O2"
PARTS = ("linux", "faces", "crowds", "waits")
OUTPUT = BUILD / "bench"


def program_run(name: str, cpus: int, *words: object) -> str:
    return latchkey("run", PROGRAMS / f"{name}.c", OPTIMIZE, "--cpus", cpus, *words)


def linux_compare(rounds: int, kernel: Path) -> None:
    ratios: dict[str, dict[str, float]] = {}
    with Workspace() as workspace:
        linux = Linux(workspace, kernel, [OPTIMIZE])
        for label, cpus in CPUS.items():
            ours, theirs = Samples(), Samples()
            for _ in range(rounds):
                ours.add(program_run("syncbench", cpus))
                theirs.add(linux.run(cpus))
            ratios[label] = {name: theirs.median(name) / ours.median(name) for name in ours}
            rows = [[name, ours.cell(name), theirs.cell(name), f"{ratios[label][name]:.2f}"] for name in ours]
            mean = ["geometric mean", "", "", f"{statistics.geometric_mean(ratios[label].values()):.2f}"]
            table_print(f"{label}: ns per operation, against {kernel.name}",
                        [["workload", "Latchkey", "Linux", "times faster"], *rows, mean])
    (OUTPUT / "speed.svg").write_text(bars_draw("How many times faster than Linux, in the same QEMU", ratios))


def faces_compare(rounds: int) -> None:
    rows = [["workload", "<pthread.h>", "<latchkey.h>", "times slower"]]
    for label, cpus in CPUS.items():
        fast, plain = Samples(), Samples()
        for _ in range(rounds):
            plain.add(program_run("facebench", cpus))
            fast.add(program_run("syncbench", cpus, "--", *plain))
        rows += [[f"{name}, {label}", fast.cell(name), plain.cell(name),
                  f"{plain.median(name) / fast.median(name):.1f}"] for name in plain]
    table_print("The two faces: ns per operation", rows)


def crowds_compare(rounds: int) -> None:
    samples = {crowd: Samples() for crowd in CROWDS}
    for _ in range(rounds):
        for crowd in CROWDS:
            samples[crowd].add(program_run("crowdbench", 1, "--memory", CROWD_MEMORY, "--", crowd))
    rows = [[name, *(samples[crowd].cell(name) for crowd in CROWDS)] for name in samples[CROWDS[0]]]
    table_print("1 CPU: ns per operation, by the number of other threads asleep with a deadline",
                [["workload", *(f"{crowd:,}" for crowd in CROWDS)], *rows])


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--linux", type=Path, help="an i386 Linux kernel, instead of Debian's")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("ROUNDS must be at least 1")
    OUTPUT.mkdir(parents=True, exist_ok=True)
    print(f"Medians of {options.rounds} rounds; ± is half the range.")
    if options.only in (None, "linux"):
        linux_compare(options.rounds, options.linux or kernel_fetch(OUTPUT / "linux"))
    for name, measure in (("faces", faces_compare), ("crowds", crowds_compare), ("waits", waits_measure)):
        if options.only in (None, name):
            measure(options.rounds)


if __name__ == "__main__":
    try:
        main()
    except ToolError as error:
        sys.exit(f"make bench: {error}")
