"""Boots to the shell, with every built-in program.

If standard input is not a terminal, the shell reads commands from it and powers off at its end.
"""
import argparse

from ..machine import Machine
from ..options import machine_options_add, timeout_option_add
from ..session import Session
from ..streams import terminal_borrowed, terminal_mask
from ..workspace import Workspace

CLASSICS = ["prodcons", "philosophers", "readwrite"]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("commands", nargs="*", metavar="COMMAND", help="a command line to run before the first prompt")
    parser.add_argument("--classics", action="store_true", help="run the three classic problems first")
    parser.add_argument("--file", action="append", default=[], metavar="PATH", help="copy a host file in")
    machine_options_add(parser)
    timeout_option_add(parser)


def execute(options: argparse.Namespace) -> int:
    with terminal_borrowed(), Workspace() as workspace:
        machine = Machine.from_options(workspace, options)
        machine.builtins_add()
        machine.arguments_set(["shell", *(CLASSICS if options.classics else []), *options.commands])
        for path in options.file:
            machine.file_add(path)
        machine.words.append(f"tty={terminal_mask()}")
        return Session(machine, options.timeout).run()
