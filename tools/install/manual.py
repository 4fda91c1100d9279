"""Writes the manual page: latchkey.1.in, with a section for each command in the place of @COMMANDS@."""
from __future__ import annotations

import argparse
import inspect
import re
from pathlib import Path
from typing import Iterator

from latchkey_tool import VERSION

from .parsers import Command, commands_all


def roff(text: str) -> str:
    """Text that stays text, with what stands between backquotes in bold."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return re.sub(r"(?m)^\.", r"\\&.", re.sub(r"`([^`]+)`", r"\\fB\1\\fR", text))


def paragraphs(text: str | None) -> Iterator[str]:
    """An indented paragraph is a table or an example, and keeps its lines."""
    for paragraph in re.split(r"\n\n+", text.strip("\n")) if text else []:
        yield f".PP\n.nf\n{roff(paragraph)}\n.fi" if paragraph.startswith(" ") else f".PP\n{roff(paragraph)}"


def value_name(argument: argparse.Action) -> str:
    choices = "|".join(map(str, argument.choices or ()))
    return str(argument.metavar or choices or argument.dest.upper())


def argument_entry(argument: argparse.Action) -> str:
    names = ", ".join(rf"\fB{roff(name)}\fR" for name in argument.option_strings)
    value = "" if argument.nargs == 0 else rf"\fI{roff(value_name(argument))}\fR"
    return f".TP\n{f'{names} {value}'.strip()}\n{roff((argument.help or '') % vars(argument))}"


def synopsis(command: Command) -> str:
    forms = {"?": "[{}]", "*": "[{}]", "+": "{}..."}
    words = [forms.get(str(operand.nargs), "{}").format(value_name(operand)) for operand in command.operands]
    words[:0] = ["ACTION"] if command.actions else ["[OPTIONS]"] if command.options else []
    if command.parser.get_default("compiler_flags") is not None:
        words.append("[-- ARGS]")
    return " ".join(["latchkey", command.words, *words])


def command_section(command: Command) -> Iterator[str]:
    yield f'.SS "{roff(synopsis(command))}"'
    description = command.parser.description or ""
    yield from paragraphs(inspect.cleandoc(description) if " " in command.words else description)
    yield from map(argument_entry, command.operands + command.options)
    yield from paragraphs(command.parser.epilog)


def manual_text() -> str:
    sections = "\n".join(line for command in commands_all() for line in command_section(command))
    template = Path(__file__).with_name("latchkey.1.in").read_text()
    return template.replace("@VERSION@", VERSION).replace("@COMMANDS@", sections)
