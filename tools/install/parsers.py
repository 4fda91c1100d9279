"""Lists the commands and their options from the parsers themselves, so the manual and completion cannot drift."""
from __future__ import annotations

import argparse
from typing import Iterator, NamedTuple

from latchkey_tool.cli import command_names, command_parser


class Command(NamedTuple):
    words: str  # such as "run" or "lab check"
    parser: argparse.ArgumentParser
    actions: list[str]  # the commands below it
    operands: list[argparse.Action]
    options: list[argparse.Action]


def commands_under(words: str, parser: argparse.ArgumentParser) -> Iterator[Command]:
    below: dict[str, argparse.ArgumentParser] = {}
    operands, options = [], []
    for argument in parser._actions:
        if isinstance(argument, argparse._SubParsersAction):
            below.update(argument.choices)
        elif not argument.option_strings:
            operands.append(argument)
        elif argument.help != argparse.SUPPRESS and argument.dest != "help":
            options.append(argument)
    yield Command(words, parser, list(below), operands, options)
    for name, inner in below.items():
        yield from commands_under(f"{words} {name}", inner)


def commands_all() -> list[Command]:
    return [command for name in command_names() for command in commands_under(name, command_parser(name))]
