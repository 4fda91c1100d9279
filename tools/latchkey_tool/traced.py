"""`latchkey run` with a trace: an ordinary run, on real timers and CPUs, whose events are saved afterwards."""

from __future__ import annotations

import argparse

from .errors import STATUS_DEADLOCK, STATUS_TIMEOUT
from .explain import deadlock_notes, failures_mark, report_lines
from .exports import exports_check, exports_write
from .machine import Machine
from .protocol import Mode, Request, Verdict
from .recording import Recording
from .session import Session
from .streams import notice, terminal_mask
from .subject import program_watched
from .translate import Translator
from .workspace import Workspace

STATUS_VERDICTS = {STATUS_DEADLOCK: Verdict.DEADLOCK, 134: Verdict.ASSERTION}
SIGNAL_BASE = 128


def status_verdict(status: int, reported: bool) -> Verdict:
    """A program can exit with any status by itself, but then the kernel has reported nothing."""
    if status == 0 or not reported:
        return Verdict.EXIT if status else Verdict.OK
    return STATUS_VERDICTS.get(status, Verdict.CRASH if status > SIGNAL_BASE else Verdict.EXIT)


def run_traced(options: argparse.Namespace) -> int:
    exports_check(options)
    with Workspace() as workspace:
        machine = Machine.from_options(workspace, options)
        program = program_watched(workspace, options, accesses=False)
        machine.program_run(program, options)
        machine.words.append(f"tty={terminal_mask()}")
        machine.module_add("data", "explore", Request(Mode.TRACE, event_limit=options.events).encode())
        session = Session(machine, options.timeout)
        recording = Recording(session, echo=True)
        status = session.run()

        story = Translator(recording, program, scheduled=False)
        trace, report = story.trace, recording.report
        verdict = status_verdict(status, bool(report))
        stopped = "interrupted" if session.interrupted else "timeout" if status == STATUS_TIMEOUT else ""
        failures_mark(story, verdict, [])
        trace.program, trace.cpus = " ".join([*options.program, *options.arguments]), machine.cpus
        trace.verdict = stopped if stopped and report else verdict.word
        lines = report_lines(story, recording) or [f"the program ended with status {status}"]
        trace.report_set(lines + (deadlock_notes(story) if verdict == Verdict.DEADLOCK else []))
        exports_write(options, trace)
        if trace.dropped:
            notice(f"{trace.dropped:,} events in the middle of the run were dropped; --events N keeps more")
        return status
