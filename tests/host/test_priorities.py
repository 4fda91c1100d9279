"""Real-time policies and priority inheritance, as programs see them."""
import json
import re

from harness import PROGRAMS, all_cases_passed, latchkey

SOURCE = PROGRAMS / "priority" / "priorities.c"


def test_policies_and_inheritance():
    assert latchkey("run", SOURCE, "--cpus", 1, status=0).stdout == all_cases_passed(SOURCE)


def test_inheriting_mutex_excludes_on_several_cpus():
    assert latchkey("run", SOURCE, "--cpus", 3, "--", "excludes", status=0).stdout == "ok excludes\n"


def test_cycle_of_inheriting_mutexes_is_reported():
    report = latchkey("run", SOURCE, "--cpus", 1, "--", "deadlock", status=123).stderr
    assert "deadlock: 2 threads wait for each other" in report
    assert re.search(r"main holds first \(priorities.c:\d+\) and waits for second \(priorities.c:\d+\)", report), report


def test_explore_finds_the_same_cycle():
    result = latchkey("explore", SOURCE, "--json", "--no-races", "--", "deadlock", status=1)
    assert json.loads(result.stdout)["verdict"] == "deadlock"
