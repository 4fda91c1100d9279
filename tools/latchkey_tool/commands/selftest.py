"""Runs the kernel's self-tests and prints the results as TAP."""
import argparse

from ..machine import Machine, word_encode
from ..options import integer_between, machine_options_add, timeout_option_add
from ..session import Session
from ..workspace import Workspace


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pattern", nargs="?", metavar="PATTERN", help="run only the tests whose names match")
    parser.add_argument("--seed", type=integer_between(0, 2**32 - 1), metavar="N", help="seed of the timer's jitter")
    machine_options_add(parser)
    timeout_option_add(parser)


def execute(options: argparse.Namespace) -> int:
    with Workspace() as workspace:
        machine = Machine.from_options(workspace, options)
        machine.words.append(f"selftest={word_encode(options.pattern)}" if options.pattern else "selftest")
        if options.seed is not None:
            machine.words.append(f"seed={options.seed}")
        session = Session(machine, options.timeout)
        session.input = b""
        return session.run()
