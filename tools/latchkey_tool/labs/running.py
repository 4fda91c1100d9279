"""Runs the three classic problems on a kernel that is built with a student's solution."""
from __future__ import annotations

import argparse
from pathlib import Path

from ..errors import ToolError
from ..machine import Machine
from ..program import program_builtin
from ..streams import STDERR, stream_write
from ..workspace import Workspace
from .build import PRODUCTS, BuildFailure, kernel_link, solution_compile
from .catalogue import Lab

CLASSICS = ("prodcons", "philosophers", "readwrite")


def kernel_build(workspace: Workspace, lab: Lab, source: Path) -> Path:
    try:
        solution, warnings = solution_compile(workspace, lab, source)
        stream_write(STDERR, warnings.encode())
        return kernel_link(workspace, [PRODUCTS / f"bridge-{lab.bridge}.o", solution])
    except BuildFailure as failure:
        stream_write(STDERR, failure.details.encode())
        raise ToolError(str(failure)) from None


def machine_for_classic(workspace: Workspace, kernel: Path, lab: Lab, name: str,
                        options: argparse.Namespace) -> Machine:
    """The classic is told to build on the lab's primitive, unless the user's own arguments choose another."""
    machine = Machine.from_options(workspace, options)
    machine.kernel = kernel
    arguments = ["--primitive", lab.classics[CLASSICS.index(name)], *options.arguments]
    machine.program_run(program_builtin(name), argparse.Namespace(arguments=arguments, env=(), file=()))
    return machine
