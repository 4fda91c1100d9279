"""Runs the three experiments on locked data structures, and writes each as an SVG plot and a CSV table.

The files are counter-threads, counter-threshold and inserts, each with .svg and .csv. Earlier ones are replaced.
"""
from __future__ import annotations

import argparse
import csv
import os
import re
import statistics
from pathlib import Path
from typing import NamedTuple

from .. import link
from ..chart import Point, chart_draw
from ..errors import ToolError
from ..machine import Machine
from ..options import integer_between
from ..program import program_builtin
from ..session import Session
from ..streams import notice
from ..workspace import Workspace


class Experiment(NamedTuple):
    name: str
    title: str
    setting: str
    variable: str
    values: list[int]
    command: str  # with {} for the value
    lines: list[str]  # as the program names its times


def experiments_plan(is_quick: bool) -> list[Experiment]:
    increments, inserts = (2000, 200) if is_quick else (1000000, 10000)
    counters = f"data-counter-speed --increments {increments}"
    each = f"{increments:,} increments per thread"
    return [
        Experiment("counter-threads", "Precise and sloppy counters", f"{each}; S = 1024", "threads", [1, 2, 3, 4],
                   counters + " --threads {}", ["precise", "sloppy"]),
        Experiment("counter-threshold", "The sloppy counter by its threshold", f"4 threads; {each}", "threshold S",
                   [1 << power for power in range(11)], counters + " --sloppy-only --threads 4 --threshold {}",
                   ["sloppy"]),
        Experiment("inserts", "One-lock list and hash table", "4 threads", "inserts per thread",
                   [inserts * step for step in range(1, 6)], "data-insert-speed --threads 4 --inserts {}",
                   ["list", "hash table"]),
    ]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where to write; it is made if need be")
    parser.add_argument("--cpus", type=integer_between(1, 8), default=min(4, os.cpu_count() or 1), metavar="N",
                        help="virtual CPUs (default: the host's cores, up to 4)")
    parser.add_argument("--repeats", type=integer_between(1, 50), default=5, metavar="N",
                        help="runs for each point (default 5)")
    parser.add_argument("--quick", action="store_true", help="use tiny sizes, to see that it works")


def commands_run(commands: list[str], cpus: int) -> str:
    """Runs the commands in one boot, and returns what they print."""
    with Workspace() as workspace:
        machine = Machine(workspace, cpus)
        for name in ("shell", commands[0].split()[0]):
            machine.program_add(program_builtin(name))
        machine.arguments_set(["shell", *commands])
        output = bytearray()
        session = Session(machine)
        session.input = b""
        session.catches_interrupts = False
        session.handlers[link.STDOUT] = output.extend
        session.run()
    return output.decode()


def experiment_measure(experiment: Experiment, cpus: int, repeats: int) -> dict[str, list[Point]]:
    # Whole sweeps are repeated, so that a busy moment on the host does not fall on a single point.
    commands = [experiment.command.format(value) for value in experiment.values] * repeats
    output = commands_run(commands, cpus)
    lines = {}
    for line in experiment.lines:
        times = [float(text) for text in re.findall(rf"^{line}: ([0-9.]+) s$", output, re.MULTILINE)]
        if len(times) != len(commands):
            raise ToolError(f"{experiment.name}: only {len(times)} of {len(commands)} runs gave a time")
        samples = [times[i::len(experiment.values)] for i in range(len(experiment.values))]
        lines[line] = [Point(statistics.median(sample), min(sample), max(sample)) for sample in samples]
    return lines


def table_write(path: Path, experiment: Experiment, lines: dict[str, list[Point]]) -> None:
    with open(path, "w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["structure", experiment.variable, "median seconds", "least seconds", "most seconds"])
        for line, points in lines.items():
            for value, point in zip(experiment.values, points):
                writer.writerow([line, value, *(f"{seconds:.6f}" for seconds in point)])


def execute(options: argparse.Namespace) -> int:
    options.folder.mkdir(parents=True, exist_ok=True)
    if os.getloadavg()[0] > (os.cpu_count() or 1) - options.cpus + 1:
        notice("the host is busy, or has fewer cores than --cpus; expect noisy times that do not scale")
    for experiment in experiments_plan(options.quick):
        notice(f"measuring {experiment.name}")
        lines = experiment_measure(experiment, options.cpus, options.repeats)
        note = (f"{experiment.setting}; {options.cpus} emulated CPUs on {os.cpu_count()} cores; "
                f"median and range of {options.repeats}")
        plot, table = (options.folder / f"{experiment.name}.{suffix}" for suffix in ("svg", "csv"))
        labels = [f"{value:,}" for value in experiment.values]
        plot.write_text(chart_draw(experiment.title, note, experiment.variable, labels, "seconds", lines))
        table_write(table, experiment, lines)
        print(f"{plot}\n{table}", flush=True)
    return 0
