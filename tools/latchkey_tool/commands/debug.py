"""Runs a program under GDB, stopped in main.

GDB has the symbols of the program and the kernel, and sees Latchkey's threads as its own. `help lk` there lists
the commands for locks and queues.
"""
import argparse
import os
from pathlib import Path

from ..debug.launch import Debugger, gdb_options_add
from ..machine import Machine
from ..options import machine_options_add, program_options_add
from ..program import program_prepare
from ..streams import STDIN, terminal_borrowed, terminal_mask
from ..workspace import Workspace


def configure(parser: argparse.ArgumentParser) -> None:
    program_options_add(parser)
    machine_options_add(parser, cpus=1)
    parser.add_argument("--kernel", action="store_true", help="stop in kernel_main, and list the kernel's threads too")
    parser.add_argument("--input", metavar="FILE", help="the program's standard input (default: the terminal)")
    gdb_options_add(parser)


def execute(options: argparse.Namespace) -> int:
    with terminal_borrowed(), Workspace(for_sockets=True) as workspace:
        machine = Machine.from_options(workspace, options)
        program = program_prepare(workspace, options)
        machine.program_run(program, options)
        reads_terminal = os.isatty(STDIN) and not options.input and not options.mi
        # Output counts as a terminal's, so that each line shows as the step that prints it is taken.
        machine.words.append(f"tty={terminal_mask() & reads_terminal | 0b110}")
        debugger = Debugger(machine, program, options, "kernel" if options.kernel else "main")
        if not reads_terminal:
            debugger.session.input = Path(options.input).read_bytes() if options.input else b""
        return debugger.run()
