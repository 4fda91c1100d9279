"""Reads the lessons: their order from the catalogue, and the rest from each one's opening comment."""
from __future__ import annotations

import configparser
import re
from pathlib import Path
from typing import NamedTuple

from .products import ROOT

LESSONS = ROOT / "user" / "lessons"
EXPECT_LINE = re.compile(r'^ \* Expect: (run|explore)(.*) -> (\w+)(?: "(.*)")?$', re.MULTILINE)


class Expectation(NamedTuple):
    """A line `Expect: COMMAND [OPTIONS] [-- ARGS] -> OUTCOME ["TEXT"]`."""

    words: tuple[str, ...]  # for `latchkey`, with the lesson's name put in
    outcome: str  # one of explore's verdicts
    text: str  # which the output holds


class Lesson(NamedTuple):
    name: str
    path: Path
    source: str
    summary: str
    expectations: list[Expectation]


class Topic(NamedTuple):
    name: str
    title: str
    lessons: list[Lesson]


def lesson_read(name: str) -> Lesson:
    path = LESSONS / f"{name}.c"
    source = path.read_text()
    expectations = [Expectation((command, name, *rest.split()), outcome, text)
                    for command, rest, outcome, text in EXPECT_LINE.findall(source)]
    return Lesson(name, path, source, source.splitlines()[0].removeprefix("/* "), expectations)


def topics_read() -> list[Topic]:
    catalogue = configparser.ConfigParser()
    catalogue.read_string((LESSONS / "catalogue.ini").read_text())
    return [Topic(name, catalogue[name]["title"], [lesson_read(word) for word in catalogue[name]["lessons"].split()])
            for name in catalogue.sections()]
