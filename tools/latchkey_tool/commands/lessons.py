"""Lists the lessons by topic, or shows one with the commands to try."""
from __future__ import annotations

import argparse
import difflib
import os
import re

from ..errors import ToolError
from ..lessons import LESSONS, Lesson, Topic, topics_read
from ..products import ROOT


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="a lesson to show, or a topic to list")


def topics_print(topics: list[Topic]) -> None:
    width = max(len(lesson.name) for topic in topics for lesson in topic.lessons)
    for topic in topics:
        print(f"{topic.title} (docs/lessons/{topic.name}.md)")
        for lesson in topic.lessons:
            print(f"  {lesson.name:<{width}}  {lesson.expectations[0].outcome:<9}  {lesson.summary}")
        print()
    if not (ROOT / "Makefile").exists():
        print(f"The pages are in {ROOT / 'docs' / 'lessons'}.")
    print("The second column is what to expect. `latchkey lessons NAME` shows a lesson and the commands to try.")


def lesson_print(lesson: Lesson, topic: Topic) -> None:
    print(f"==> {lesson.path}\n{lesson.source}")
    # A header that the opening comment names holds the substance of the lesson; the others are scaffolding.
    for part in re.findall(r"parts/\w+\.h", lesson.source.partition("*/")[0]):
        print(f"==> {LESSONS / part}\n{(LESSONS / part).read_text()}")
    commands = [" ".join(("latchkey", *expectation.words)) for expectation in lesson.expectations]
    print("Try:")
    for command, expectation in zip(commands, lesson.expectations):
        print(f"  {command:<{max(map(len, commands))}}  # {expectation.outcome}")
    print(f"To change it, copy {os.path.basename(lesson.path)} and the folder parts/, and give the commands your copy.")
    following = topic.lessons[topic.lessons.index(lesson) + 1:]
    if following:
        print(f"Next: latchkey lessons {following[0].name}")


def execute(options: argparse.Namespace) -> int:
    topics = topics_read()
    chosen = [topic for topic in topics if options.name in (None, topic.name)]
    if chosen:
        topics_print(chosen)
        return 0
    lessons = {lesson.name: (lesson, topic) for topic in topics for lesson in topic.lessons}
    name = options.name.removesuffix(".c")
    if name not in lessons:
        close = difflib.get_close_matches(name, [*lessons, *(topic.name for topic in topics)])
        hint = f"Did you mean {' or '.join(close)}?" if close else "`latchkey lessons` lists them."
        raise ToolError(f"no lesson or topic is called `{name}`. {hint}")
    lesson_print(*lessons[name])
    return 0
