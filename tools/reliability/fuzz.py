"""Builds and runs the system-call fuzzer in tests/programs/fuzz."""
from __future__ import annotations

import argparse

from latchkey_tool.machine import Machine
from latchkey_tool.products import ROOT
from latchkey_tool.program import Program, program_from_sources
from latchkey_tool.workspace import Workspace

from .boot import Boot

SOURCES = [str(ROOT / "tests/programs/fuzz" / name) for name in ("fuzz.c", "worker.c", "arguments.c", "calls.c")]
MEMORY = 32  # little enough that it runs out now and then
SPARE_SECONDS = 180
SLOWEST_CALLS_PER_SECOND = 1000


def fuzzer_build(workspace: Workspace) -> Program:
    return program_from_sources(workspace, SOURCES, ["-O1", "-Wall", "-Wextra"])


def fuzzer_run(workspace: Workspace, fuzzer: Program, calls: int, seed: int, cpus: int) -> Boot:
    machine = Machine(workspace, cpus, MEMORY)
    machine.program_run(fuzzer, argparse.Namespace(arguments=(str(calls), str(seed)), env=(), file=()))
    return Boot(machine, SPARE_SECONDS + calls / SLOWEST_CALLS_PER_SECOND)


def fuzz_report(calls: int, seed: int, cpus: int) -> bool:
    """Prints the outcome, and returns whether it was good."""
    print(f"make fuzz CALLS={calls} SEED={seed} CPUS={cpus}", flush=True)
    with Workspace() as workspace:
        boot = fuzzer_run(workspace, fuzzer_build(workspace), calls, seed, cpus)
        is_good = boot.status == 0 and boot.output.startswith("ok")
        print(boot.output.strip() if is_good else boot.account())
    return is_good
