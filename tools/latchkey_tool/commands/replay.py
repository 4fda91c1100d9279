"""Runs the schedule of a token again, step for step.

Give the same program, compiler flags, arguments and input as when the token was made.
Exits with 0 for no failure, 1 for a failure, and 125 for no result.
"""
from __future__ import annotations

import argparse

from ..debug.history import RecordedSession, history_attach
from ..debug.launch import Debugger, gdb_options_add
from ..errors import STATUS_INTERRUPTED, ToolError
from ..exports import exports_check
from ..findings import Findings, findings_options_add
from ..machine import Machine
from ..options import DEFAULT_MEMORY
from ..protocol import RESULT_INTERRUPTED, Mode, Request, Verdict
from ..recording import Recording, schedule_run
from ..sources import text_decode
from ..subject import Subject, subject_options_add
from ..tokens import TEXT_LIMIT, Token, token_decode
from ..workspace import Workspace


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("token", metavar="TOKEN", help="from explore or step, or @FILE to read it from a file")
    subject_options_add(parser)
    findings_options_add(parser)
    parser.add_argument("--gdb", action="store_true", help="stop at the failure in GDB, which can run backwards there")
    gdb_options_add(parser)
    # A search's command line with `explore` changed to `replay TOKEN` works; the token has the say.
    for flag in ("--no-races", "--spurious"):
        parser.add_argument(flag, action="store_true", help=argparse.SUPPRESS)


def token_word(word: str) -> str:
    if not word.startswith("@"):
        return word
    with open(word[1:], "rb") as file:
        return "".join(text_decode(word[1:], file.read(TEXT_LIMIT)).split())  # an editor may have wrapped it


def divergence_check(token: Token, recording: Recording) -> None:
    """The source is the same, so only a different compiler or library can have moved the steps."""
    if recording.result.flags & RESULT_INTERRUPTED:
        raise ToolError("interrupted", STATUS_INTERRUPTED)
    if recording.verdict == Verdict.DIVERGED:
        problem = f"at step {recording.result.steps + 1} it names a thread that cannot move"
    elif recording.verdict != token.verdict:
        problem = f"its verdict was `{token.verdict.word}`, and is now `{recording.verdict.word}`"
    else:
        return
    raise ToolError(f"the token's schedule does not fit this build of the program: {problem}.\n"
                    "Was it made with another compiler? Run `latchkey explore` again for a new token.")


def history_record(machine: Machine) -> Recording:
    """As schedule_run, with QEMU recording the machine."""
    session = RecordedSession(history_attach(machine, "record"))
    session.input = b""
    recording = Recording(session)
    session.run()
    return recording


def history_debug(subject: Subject, machine: Machine, verdict: Verdict) -> int:
    start = {Verdict.OK: "no failure", Verdict.RACE: "race"}.get(verdict, "failure")
    return Debugger(history_attach(machine, "replay"), subject.program, subject.options, start).run()


def execute(options: argparse.Namespace) -> int:
    word = token_word(options.token)
    token = token_decode(word)
    exports_check(options)
    if (options.ex or options.batch or options.mi) and not options.gdb:
        raise ToolError("--ex, --batch and --mi go with --gdb")
    with Workspace(for_sockets=options.gdb) as workspace:
        subject = Subject(workspace, options, token.memory or DEFAULT_MEMORY)
        subject.token_check(token)
        request = Request(Mode.REPLAY, token.options, step_limit=token.step_limit, turns=token.turns)
        machine = subject.machine(request) if options.gdb else None
        recording = history_record(machine) if machine else schedule_run(subject, request)
        divergence_check(token, recording)
        findings = Findings(subject, recording, token.options, word.strip())
        status = 0 if options.mi else findings.present(whole_output=True)
        return history_debug(subject, machine, recording.verdict) if machine else status
