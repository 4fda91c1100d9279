"""Searches one program many times without compiling it again.

Run as a script, it prints the figures of docs/search.md: PYTHONPATH=tools python3 tests/host/searching.py
"""
import statistics
import time
from contextlib import contextmanager

from harness import PROGRAMS
from latchkey_tool.cli import Parser, options_parse
from latchkey_tool.commands import explore
from latchkey_tool.protocol import EXPLORE_NO_RACES, RESULT_COMPLETE, Mode, Request
from latchkey_tool.recording import schedule_run
from latchkey_tool.subject import Subject
from latchkey_tool.workspace import Workspace

SOURCES = PROGRAMS / "search"


@contextmanager
def compiled(name, *flags):
    """Gives a function: search(argument, mode, **the rest of a Request) returns the Recording."""
    parser = Parser()
    explore.configure(parser)
    options = options_parse(parser, [str(SOURCES / f"{name}.c"), *flags])
    with Workspace() as workspace:
        subject = Subject(workspace, options, options.memory)
        subject.input = b""

        def search(argument, mode=Mode.SEARCH, **request):
            options.arguments = [str(argument)]
            return schedule_run(subject, Request(mode, **{"seed": 1, **request}), timeout=150)
        yield search


def is_complete(recording):
    return bool(recording.result.flags & RESULT_COMPLETE)


def schedules_needed(search, case, seeds):
    results = [search(case, options=EXPLORE_NO_RACES, seed=seed) for seed in seeds]
    assert {recording.verdict.word for recording in results} == {"assertion"}
    return [recording.result.found_in for recording in results]


def figures_print():
    for size in (20, 100):
        for position in (0, size - 1):
            with compiled("crowds", f"-DCROWD={size}", f"-DCHECKER_AT={position}") as search:
                for case in ("bare", "staged"):
                    counts = schedules_needed(search, case, range(20))
                    print(f"{case}, {size} threads, checker at {position}: mean {statistics.mean(counts):.1f}, "
                          f"most {max(counts)}", flush=True)
    with compiled("bugs") as search:
        counts = schedules_needed(search, "three_preemptions", range(20))
        print(f"three preemptions: mean {statistics.mean(counts):.1f}, most {max(counts)}")
    with compiled("correct") as search:
        start = time.monotonic()
        schedules = search("locked_counter", schedules=10000).result.schedules
        print(f"locked_counter: {schedules / (time.monotonic() - start):.0f} schedules a second")


if __name__ == "__main__":
    figures_print()
