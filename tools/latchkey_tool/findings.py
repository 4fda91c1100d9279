"""Presents what a search or a replay found: as text, as JSON, and as saved traces."""

from __future__ import annotations

import argparse
import json
from typing import Iterator

from .explain import failure_lines, failures_mark, races_data, races_distinct
from .exports import export_options_add, exports_wanted, exports_write
from .protocol import RESULT_COMPLETE, RESULT_INTERRUPTED, RESULT_RACES_PARTIAL, Verdict
from .recording import Recording
from .streams import STDERR, STDOUT
from .subject import Subject
from .table import rows_choose, table_lines
from .terminal import BOLD, RED, Style, counted, lines_print, printable, style_detect, wrap
from .translate import Translator

OUTPUT_LINES = 20


def findings_options_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the text")
    export_options_add(parser)


def result_data(recording: Recording) -> dict[str, object]:
    """The fields that every JSON object has."""
    result = recording.result
    return {"verdict": recording.verdict.word, "schedules": result.schedules,
            "complete": bool(result.flags & RESULT_COMPLETE), "token": None,
            "interrupted": bool(result.flags & RESULT_INTERRUPTED), "cut_off": result.cut_off,
            "step_limit": result.step_limit}


def paragraphs(lines: list[str], style: Style) -> Iterator[str]:
    """Folds the notes, which are prose, and leaves each line of a report whole."""
    for line in lines:
        yield from wrap(line, min(style.width - 1, 110), "      ") if line.startswith("note: ") else [line]


def limit_notes(recording: Recording) -> list[str]:
    if not recording.result.flags & RESULT_RACES_PARTIAL:
        return []
    return ["note: the program uses more memory than the race detector can follow, so races may have been missed."]


class Findings:
    """One replayed schedule, with its token and its explanation."""

    def __init__(self, subject: Subject, recording: Recording, explore_options: int, token: str | None = None) -> None:
        self.subject, self.recording = subject, recording
        result, self.verdict = recording.result, recording.verdict
        self.token = token or subject.token(explore_options, result.step_limit, self.verdict, recording.turns)
        self.story = Translator(recording, subject.program, scheduled=True)
        self.races = races_distinct(self.story, recording.races)
        failures_mark(self.story, self.verdict, self.races)
        self.explanation = failure_lines(self.story, recording, self.races) + limit_notes(recording)
        if self.verdict == Verdict.OK:
            ending = "was cut off after" if result.cut_off else "ends without a failure after"
            self.explanation.insert(0, f"ok: this schedule {ending} {counted(result.steps, 'step')}")

        self.trace = self.story.trace
        self.trace.program = " ".join([*subject.options.program, *subject.options.arguments])
        self.trace.verdict = self.verdict.word
        self.trace.command = subject.replay_command(self.token)
        self.trace.report_set(self.explanation)

    def _output(self, stream: int) -> str:
        return self.recording.output[stream].decode(errors="replace")

    def data(self) -> dict[str, object]:
        result = self.recording.result
        return {**result_data(self.recording), "token": self.token, "command": self.trace.command,
                "report": "\n".join(self.explanation), "races": races_data(self.story, self.races),
                "steps": result.steps, "preemptions": result.preemptions, "status": result.status,
                "stdout": self._output(STDOUT), "stderr": self._output(STDERR)}

    def _output_lines(self, style: Style, whole: bool) -> Iterator[str]:
        for stream, name in ((STDOUT, "output"), (STDERR, "standard error")):
            lines = printable(self._output(stream).replace("\r\n", "\n")).splitlines()
            shown = lines if whole else lines[-OUTPUT_LINES:]
            if lines:
                part = "" if len(shown) == len(lines) else f" (the last {len(shown)} of {len(lines):,} lines)"
                yield from (style.paint(f"the program's {name}{part}:", BOLD), *shown, "")

    def lines(self, style: Style, lead: str, whole_output: bool = False) -> Iterator[str]:
        """The table comes first, so that the verdict and the command are what stays on the screen."""
        full, result = self.subject.options.full, self.recording.result
        yield from self._output_lines(style, full or whole_output)
        at_race = self.verdict == Verdict.RACE and not full and self.trace.failures
        end = max(self.trace.failures) + 1 if at_race else len(self.trace.events)
        rows = range(end) if full else rows_choose(self.trace, end)
        extent = " up to the race" if end < len(self.trace.events) else ""
        more = "more of its" if self.trace.dropped else "all"
        hint = f" (--full shows {more} {counted(result.steps, 'step')})" if len(rows) < len(self.trace.events) else ""
        yield style.paint(f"the schedule{extent}{hint}:", BOLD)
        yield from (*table_lines(self.trace, rows, style), "")
        yield style.paint(self.explanation[0], BOLD if self.verdict == Verdict.OK else RED)
        yield from paragraphs(self.explanation[1:], style)
        yield f"{lead}see it again with: {self.trace.command}"

    def present(self, lead: str = "", whole_output: bool = False, briefly: bool = False) -> int:
        """Does what the options ask for, and returns the command's status."""
        options = self.subject.options
        if options.json:
            lines_print([json.dumps(self.data())])
        else:
            lines_print([f"token: {self.token}"] if briefly else self.lines(style_detect(), lead, whole_output))
        if exports_wanted(options):
            exports_write(options, self.trace)
        return int(self.verdict != Verdict.OK)
