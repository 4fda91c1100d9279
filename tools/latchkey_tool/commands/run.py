"""Compiles a program, boots it, and exits with its status.

Statuses besides the program's own: 128 + a signal's number, 123 for a deadlock, 124 when --timeout passes,
and 125 for no result.
"""
import argparse

from ..exports import export_options_add, exports_wanted
from ..machine import Machine
from ..options import machine_options_add, program_options_add, timeout_option_add
from ..program import program_prepare
from ..session import Session
from ..streams import terminal_mask
from ..workspace import Workspace


def configure(parser: argparse.ArgumentParser) -> None:
    program_options_add(parser)
    machine_options_add(parser)
    timeout_option_add(parser)
    export_options_add(parser)


def execute(options: argparse.Namespace) -> int:
    if exports_wanted(options):
        from ..traced import run_traced  # a plain run does not pay for the import

        return run_traced(options)
    with Workspace() as workspace:
        machine = Machine.from_options(workspace, options)
        machine.program_run(program_prepare(workspace, options), options)
        machine.words.append(f"tty={terminal_mask()}")
        return Session(machine, options.timeout).run()
