"""The three classic problems, on every primitive that they offer."""
import json

import pytest
from harness import latchkey

PRIMITIVES = {
    "prodcons --producers 3 --consumers 4 --slots=2 --items 50": ["semaphore", "condvar", "spinlock"],
    "philosophers --seats 7 --meals 20": ["sleeplock", "semaphore", "condvar"],
    "readwrite --readers 5 --writers 3 --rounds 15": ["readers-first", "writers-first", "fair", "semaphore"],
}
SMALLEST = ["prodcons --producers 1 --consumers 3 --slots 1 --items 1", "philosophers --seats 2",
            "readwrite --readers 1 --writers 1 --rounds 1"]


@pytest.mark.parametrize("cpus", [1, 2, 4])
def test_every_solution_holds(cpus):
    commands = [f"{sized} --primitive {name}" for sized, names in PRIMITIVES.items() for name in names] + SMALLEST
    result = latchkey("shell", "--classics", "--cpus", cpus, "--quantum", 1, *commands, status=0)
    assert result.stderr == ""
    assert result.stdout.count("\n  ok: ") == 3 + len(commands)
    assert result.stdout.count("items passed: 150;") == 3
    assert result.stdout.count("meals eaten: 140,") == 3
    assert result.stdout.count("reads: 75; writes: 45; readers inside together: 5") == 4


@pytest.mark.parametrize("cpus", [1, 2, 4])
def test_naive_philosophers_always_deadlock(cpus):
    commands = [f"philosophers --naive --primitive {name}" for name in ("sleeplock", "semaphore", "condvar")] * 3
    result = latchkey("shell", "--cpus", cpus, *commands, status=0)
    assert result.stderr.count("philosophers ended with status 123") == len(commands)
    assert "ok" not in result.stdout


def test_the_deadlock_report_names_every_fork():
    report = latchkey("run", "philosophers", "--", "--naive", status=123).stderr
    assert "deadlock" in report
    assert all(f"fork {number}" in report for number in range(5))


def test_bad_options_are_named():
    cases = [
        ("prodcons --slots 0", "--slots cannot be '0'\n  --slots      size of the buffer: 1 to 1024"),
        ("prodcons --items 99999999999", "--items cannot be '99999999999'"),
        ("prodcons --items=3x", "--items cannot be '3x'"),
        ("philosophers --seats", "--seats needs a value"),
        ("philosophers --naive=1", "--naive cannot be '1'"),
        ("readwrite --primitive mutex", "readers-first, writers-first, fair, semaphore"),
        ("readwrite --read 2", "unknown option '--read'"),
        ("pc-two-while --pause c1:0:5", "--pause cannot be 'c1:0:5'"),
    ]
    result = latchkey("shell", *(command for command, _ in cases), "readwrite --help", status=0)
    assert result.stderr.count("ended with status 2\n") == len(cases)
    assert [message for _, message in cases if message not in result.stderr] == []
    assert "threads that read: 1 to 64 (now 3)" in result.stdout


@pytest.mark.parametrize("program", ["prodcons", "philosophers", "readwrite"])
def test_explore_finds_nothing(program):
    assert json.loads(latchkey("explore", program, "--schedules", 30, "--json", status=0).stdout)["verdict"] == "ok"
