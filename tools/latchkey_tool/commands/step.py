"""Makes you the scheduler: pick the thread that moves at each step, and try to break the program.

Choices can be piped in. It ends with a token for `latchkey replay`, and with the statuses of replay.

  T      one step of thread T, by number or name      Enter  the same choice again
  T*N    N steps of it                                u      undo the last choice
  T*     until it blocks or ends                      t      the whole table so far
  T+     the rest of its source line; T+N, N lines    r, q   let the program run to its end, and finish
  T!     wake it spuriously (with --spurious)         ?      this list
"""
from __future__ import annotations

import argparse
import os
import re
import select
import sys
from typing import Iterator

from ..errors import STATUS_INTERRUPTED, STATUS_NO_RESULT, ToolError
from ..exports import exports_check
from ..findings import Findings, findings_options_add
from ..protocol import EXPLORE_NO_RACES, EXPLORE_SPURIOUS, Mode, Request, Verdict
from ..recording import schedule_run
from ..session import POLL_SECONDS
from ..sources import text_decode, wide_encoding
from ..stepper import ChoiceError, Stepper
from ..streams import STDIN, STDOUT, notice
from ..subject import Subject, memory_option_add, subject_options_add
from ..table import table_lines
from ..terminal import lines_print, printable, style_detect
from ..workspace import Workspace

HELP = (__doc__ or "").split("\n\n")[-1].splitlines()
FINISH, UNDO, TABLE, ASK = ("r", "run", "q", "quit", "exit"), ("u", "undo"), ("t", "table"), ("?", "h", "help")


def configure(parser: argparse.ArgumentParser) -> None:
    subject_options_add(parser)
    parser.add_argument("--no-races", action="store_true", help="do not count a data race as a failure")
    parser.add_argument("--spurious", action="store_true", help="allow the choice T!")
    memory_option_add(parser)
    findings_options_add(parser)


def words_of(line: str) -> list[str]:
    """Spaces or commas part the choices, and a # that does not start a thread's number starts a comment."""
    return re.sub(r"(^|\s)#(?![0-9]).*", "", line).replace(",", " ").split()


def script_words() -> Iterator[str]:
    """Reads a line at a time, so that a program can answer what it sees. UTF-16 cannot be cut at a byte."""
    for data in sys.stdin.buffer:
        if wide_encoding(data):
            data += sys.stdin.buffer.read()
        for line in text_decode("the script", data).split("\n"):
            yield from words_of(line)


def word_obey(stepper: Stepper, word: str) -> list[str]:
    """Returns what to show, if that is not the new position."""
    if word in TABLE:
        trace = stepper.position.story.trace
        return table_lines(trace, range(len(trace.events)), style_detect()) or ["no step yet"]
    if word in ASK:
        return HELP
    if word in UNDO:
        stepper.undo()
    elif stepper.position.is_over:
        raise ChoiceError("the program has already ended")
    else:
        stepper.choose(word)
    return []


def script_follow(stepper: Stepper, quiet: bool) -> bool:
    """Stops at a choice that cannot be taken, since the rest was written for another state, and then returns False."""
    show = (lambda lines: None) if quiet else lines_print
    show(stepper.position.lines(style_detect()))
    for count, word in enumerate(script_words(), 1):
        if word in FINISH:
            break
        if stepper.position.is_over and word not in UNDO:
            notice(f"the program ended before choice {count}, so the rest of the choices were not used")
            break
        before = stepper.position.steps
        show([f"step {before + 1}> {printable(word)}"])
        try:
            answer = word_obey(stepper, word)
        except ChoiceError as error:
            notice(f"choice {count}, `{printable(word)}`: {error}")
            return False
        if answer or not stepper.position.is_over:
            show(answer or stepper.position.lines(style_detect(), max(1, min(6, stepper.position.steps - before))))
    return True


def position_show(stepper: Stepper, subject: Subject) -> None:
    position = stepper.position
    if position.is_over:
        lines_print(["", *Findings(subject, position.recording, stepper.options).lines(style_detect(), "")])
    else:
        lines_print(position.lines(style_detect()))


def line_ask(prompt: str) -> str:
    """As input(), which sleeps through a Ctrl-C that comes between its prompt and its read."""
    print(prompt, end="", flush=True)
    while not select.select([STDIN], [], [], POLL_SECONDS)[0]:
        pass
    line = os.read(STDIN, 4096)  # a terminal gives one line at a time
    if not line:
        raise EOFError
    return line.decode(errors="replace")


def dialogue_hold(stepper: Stepper, subject: Subject) -> None:
    lines_print(["You are the scheduler. Type a thread's number to move it one step, u to undo, or ? for more."])
    position_show(stepper, subject)
    previous: list[str] = []
    while True:
        is_over = stepper.position.is_over
        prompt = "u to undo, Enter to finish> " if is_over else f"step {stepper.position.steps + 1}> "
        words = words_of(line_ask(prompt))
        if is_over and not words:
            return
        previous = words = words or previous
        before = stepper.position
        messages = [] if words else HELP
        try:
            for word in words:
                if word in FINISH:
                    return
                messages = word_obey(stepper, word)
        except ChoiceError as error:
            messages = [str(error)]
        if stepper.position is not before:
            position_show(stepper, subject)
        lines_print(messages)


def interactive_run(stepper: Stepper, subject: Subject) -> None:
    """Ctrl-C and Ctrl-D finish as q does, so that the choices so far are never lost."""
    try:
        dialogue_hold(stepper, subject)
    except (EOFError, KeyboardInterrupt):
        lines_print([""])
    except ToolError as error:
        if error.status != STATUS_INTERRUPTED:
            raise


def execute(options: argparse.Namespace) -> int:
    exports_check(options)
    with Workspace() as workspace:
        subject = Subject(workspace, options, options.memory)
        subject.input = subject.input or b""  # standard input carries the choices
        stepper = Stepper(subject, EXPLORE_NO_RACES * options.no_races | EXPLORE_SPURIOUS * options.spurious)
        followed = True
        if os.isatty(STDIN):
            interactive_run(stepper, subject)
        else:
            followed = script_follow(stepper, options.json)
        recording, steps = stepper.position.recording, stepper.position.steps
        already_shown = stepper.position.is_over and os.isatty(STDIN) and os.isatty(STDOUT)
        lead = ""
        if recording.verdict == Verdict.PAUSED:
            recording = schedule_run(subject, Request(Mode.REPLAY, stepper.options, turns=stepper.position.turns))
            lead = f"the program ran on by itself after step {steps}; "
        if not options.json and not already_shown:
            lines_print([""])
        status = Findings(subject, recording, stepper.options).present(lead, briefly=already_shown)
        return status if followed else STATUS_NO_RESULT
