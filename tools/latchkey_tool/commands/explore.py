"""Searches a program's schedules for one that fails, and explains it.

Finds failed assertions, crashes, deadlocks, livelocks, misuse of locks, data races and non-zero statuses.
Exits with 0 for no failure, 1 for a failure, and 125 for no result. Ctrl-C gives what was found so far.
"""
from __future__ import annotations

import argparse
import json
import os
import time
from typing import Iterator

from ..exports import exports_check, exports_wanted, exports_write
from ..findings import Findings, findings_options_add, limit_notes, paragraphs, result_data
from ..options import integer_between, seconds
from ..protocol import (EXPLORE_NO_RACES, EXPLORE_SPURIOUS, RESULT_CHOSE_WAITER, RESULT_COMPLETE, RESULT_INTERRUPTED,
                        RESULT_MORE_OUTCOMES, RESULT_SHRINKING, Mode, Outcome, Request, Result, Verdict)
from ..recording import Recording, schedule_run
from ..streams import STDERR, stream_write
from ..subject import Subject, memory_option_add, subject_options_add
from ..terminal import BOLD, Style, clip, counted, lines_print, printable, style_detect
from ..workspace import Workspace

WORD_LIMIT = 2**32 - 1
MOST_OUTCOMES = 8
OUTCOME_LINES = 6


def search_options_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--schedules", type=integer_between(1, WORD_LIMIT), default=0, metavar="N",
                        help="the most schedules to run")
    parser.add_argument("--seed", type=integer_between(0, 2**64 - 1), default=1, metavar="N",
                        help="the same seed gives the same search (default: %(default)s)")
    parser.add_argument("--exhaustive", action="store_true", help="cover every schedule of a small program")
    parser.add_argument("--no-reduction", action="store_true",
                        help="with --exhaustive, also run schedules that differ only in the order of independent steps")
    parser.add_argument("--steps", type=integer_between(1, 10**9), default=0, metavar="N",
                        help="cut each schedule off after N steps")
    parser.add_argument("--timeout", type=seconds, metavar="S", help="stop searching after S seconds")


def configure(parser: argparse.ArgumentParser) -> None:
    subject_options_add(parser)
    search_options_add(parser)
    parser.add_argument("--no-races", action="store_true", help="do not count a data race as a failure")
    parser.add_argument("--spurious", action="store_true", help="let condition waits wake without a signal")
    memory_option_add(parser)
    findings_options_add(parser)


class Progress:
    """One line on standard error that rewrites itself, if that is a terminal."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown = False

    def show(self, result: Result) -> None:
        elapsed = time.monotonic() - self._started
        if not os.isatty(STDERR) or elapsed < 0.5:
            return
        if result.flags & RESULT_SHRINKING:
            text = f"schedule {result.found_in:,} failed; making it shorter"
        else:
            text = f"{counted(result.schedules, 'schedule')} in {elapsed:.0f} s, no failure yet; Ctrl-C stops"
        stream_write(STDERR, f"\r{text}\x1b[K".encode())
        self._shown = True

    def clear(self) -> None:
        if self._shown:
            stream_write(STDERR, b"\r\x1b[K")


def coverage_lines(recording: Recording, request: Request) -> list[str]:
    """What `ok` means this time."""
    result = recording.result
    schedules = counted(result.schedules, "schedule")
    if result.flags & RESULT_COMPLETE:
        lines = [f"ok: no schedule fails. The search is complete after {schedules}, assuming sequential consistency."]
        if result.flags & RESULT_CHOSE_WAITER:
            lines.append("note: where a condition signal found several waiters, it woke the one that had waited "
                         "longest. POSIX lets it wake any of them, and those other choices were not tried.")
    else:
        stopped = ", when the search was stopped" if result.flags & RESULT_INTERRUPTED else ""
        advice = ("--schedules N searches longer, and --exhaustive covers all of a small program"
                  if request.mode == Mode.SEARCH else "fewer threads or rounds make a program small enough to cover")
        lines = [f"ok: no failure found in {schedules}{stopped}",
                 f"note: none found is no proof, since not every schedule was tried; {advice}."]
    if result.cut_off:
        lines.append(f"note: {counted(result.cut_off, 'schedule')} had not ended when cut off at "
                     f"{result.step_limit:,} steps. That is no failure; --steps N moves the limit.")
    return lines + limit_notes(recording)


def outcome_excerpt(outcome: Outcome, skipped: int, style: Style) -> Iterator[str]:
    lines = printable(outcome.start.decode(errors="replace")).expandtabs().splitlines()[skipped:]
    yield from (f"    {clip(line, style.width - 5)}" for line in lines[:OUTCOME_LINES])
    if len(lines) > OUTCOME_LINES or outcome.length > len(outcome.start):
        yield "    ..."
    elif not lines:
        yield "    (nothing more)" if skipped else "    (nothing)"


def outcome_lines(subject: Subject, recording: Recording, tokens: list[str], style: Style) -> Iterator[str]:
    count = max(recording.result.outcomes, len(recording.outcomes))
    at_least = "at least " if recording.result.flags & RESULT_MORE_OUTCOMES else ""
    shown = recording.outcomes if subject.options.full else recording.outcomes[:MOST_OUTCOMES]
    common = os.path.commonprefix([outcome.start.decode("latin-1") for outcome in shown]).count("\n")
    skipped = common if common > OUTCOME_LINES // 2 else 0
    yield style.paint(f"the output depends on the schedule: {at_least}{count:,} distinct outputs"
                      + (f", alike in their first {skipped} lines" if skipped else ""), BOLD)
    for outcome, token in zip(shown, tokens):
        yield f"  in {counted(outcome.schedules, 'schedule')}: {subject.replay_command(token)}"
        yield from outcome_excerpt(outcome, skipped, style)
    if len(shown) < len(recording.outcomes):
        yield f"  --full or --json lists {len(recording.outcomes) - len(shown)} more"
    yield ""


def success_present(subject: Subject, recording: Recording, request: Request) -> None:
    options, result, style = subject.options, recording.result, style_detect()
    recording.outcomes.sort(key=lambda outcome: -outcome.schedules)
    tokens = [subject.token(request.options, result.step_limit, Verdict.OK, outcome.turns)
              for outcome in recording.outcomes]
    coverage = coverage_lines(recording, request)
    if options.json:
        outputs = [{"stdout": outcome.start.decode(errors="replace"), "length": outcome.length,
                    "schedules": outcome.schedules, "token": token}
                   for outcome, token in zip(recording.outcomes, tokens)]
        lines_print([json.dumps({**result_data(recording), "report": "\n".join(coverage), "races": [],
                                 "distinct_outputs": result.outcomes, "outputs": outputs})])
    else:
        lines_print(outcome_lines(subject, recording, tokens, style) if len(tokens) > 1 else [])
        lines_print([style.paint(coverage[0], BOLD), *paragraphs(coverage[1:], style)])
    if exports_wanted(options):
        # With no failure to draw, the picture is of a schedule with the commonest output.
        turns = recording.outcomes[0].turns if recording.outcomes else ()
        replay = Request(Mode.REPLAY, request.options, step_limit=result.step_limit, turns=turns)
        exports_write(options, Findings(subject, schedule_run(subject, replay), request.options).trace)


def execute(options: argparse.Namespace) -> int:
    exports_check(options)
    mode = Mode.ENUMERATE if options.no_reduction else Mode.EXHAUSTIVE if options.exhaustive else Mode.SEARCH
    request = Request(mode, EXPLORE_NO_RACES * options.no_races | EXPLORE_SPURIOUS * options.spurious,
                      (options.seed ^ options.seed >> 32) & WORD_LIMIT, options.schedules, options.steps)
    with Workspace() as workspace:
        subject = Subject(workspace, options, options.memory)
        progress = Progress()
        try:
            recording = schedule_run(subject, request, progress.show, options.timeout)
        finally:
            progress.clear()
        if recording.verdict != Verdict.OK:
            lead = f"found in schedule {recording.result.found_in:,}; "
            return Findings(subject, recording, request.options).present(lead)
        success_present(subject, recording, request)
        return 0
