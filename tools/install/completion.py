"""Writes bash's completion: completion.bash, followed by the tables that it reads."""
from __future__ import annotations

import argparse
import shlex
from pathlib import Path

from latchkey_tool.cli import command_names
from latchkey_tool.lessons import topics_read
from latchkey_tool.products import MODULES

from .parsers import Command, commands_all

# What completion.bash takes for more than a word.
SOURCES, FILES, BUILT_INS = "@sources", "@files", "@built-ins"
PATH_NAMES = ("PATH", "FILE", "DIR", "FOLDER")


def values_of(argument: argparse.Action) -> list[str]:
    if argument.choices:
        return list(map(str, argument.choices))
    if argument.metavar == "PROGRAM":
        return [SOURCES, BUILT_INS]
    return [FILES] if argument.metavar in PATH_NAMES else []


def operand_words(command: Command) -> list[str]:
    if command.words == "lessons":
        return [name for topic in topics_read() for name in (topic.name, *(lesson.name for lesson in topic.lessons))]
    return command.actions + [value for operand in command.operands for value in values_of(operand)]


def table_make() -> dict[str, list[str]]:
    table = {"latchkey": command_names(), "latchkey -": ["--help", "--version"], "latchkey help": command_names(),
             BUILT_INS: sorted(path.name for path in MODULES.iterdir())}
    for command in commands_all():
        key = f"latchkey {command.words}"
        table[key] = operand_words(command)
        table[f"{key} -"] = ["--help", *(name for option in command.options for name in option.option_strings)]
        table.update({f"{key} {name}": values_of(option) for option in command.options if option.nargs != 0
                      for name in option.option_strings})
    return table


def completion_text() -> str:
    rows = "".join(f"    [{shlex.quote(key)}]={shlex.quote(' '.join(words))}\n" for key, words in table_make().items())
    return Path(__file__).with_name("completion.bash").read_text().replace("_latchkey_words=()",
                                                                           f"_latchkey_words=(\n{rows})")
