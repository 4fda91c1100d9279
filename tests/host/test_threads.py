"""POSIX threads, cancellation and signals, held to what the host's Linux does with the same programs."""
import re
import resource
import subprocess

import pytest

from harness import LATCHKEY, PATIENCE, PROGRAMS, Dialogue, all_cases_passed, latchkey, line_of

FOLDER = PROGRAMS / "threads"
STUCK = FOLDER / "stuck.c"
PORTABLE = ["lifecycle", "errors", "contention", "cancellation", "signals", "idioms"]


@pytest.mark.parametrize("name", PORTABLE)
def test_linux_agrees_with_the_cases(name, tmp_path):
    source, binary = FOLDER / f"{name}.c", tmp_path / name
    subprocess.run(["cc", "-pthread", source, "-o", binary, "-latomic"], check=True)
    result = subprocess.run([binary], capture_output=True, text=True, timeout=PATIENCE, cwd=tmp_path,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)))
    assert result.stdout == all_cases_passed(source), result.stderr[-2000:]


@pytest.mark.parametrize("name, options", [
    *[(name, ["--cpus", 2]) for name in PORTABLE],
    ("contention", ["--cpus", 1]),
    ("signals", ["--cpus", 1]),
    ("promises", ["--cpus", 1]),
    ("limits", ["--memory", 32]),
], ids=str)
def test_cases(name, options):
    source = FOLDER / f"{name}.c"
    assert latchkey("run", source, *options, status=0).stdout == all_cases_passed(source)


@pytest.mark.parametrize("case, wanted", [
    ("mutex_cycle", rf"take_mutexes#1 holds mutexes\[0\] \(stuck.c:{line_of(STUCK, 'first mutex')}\) "
                    rf"and waits for mutexes\[1\] \(stuck.c:{line_of(STUCK, 'second mutex')}\)"),
    ("spinlock_cycle", r"take_spinlocks#2 holds spinlocks\[1\] \(stuck.c:\d+\) and spins on spinlocks\[0\]"),
    ("upgrade", r"main holds table \(stuck.c:\d+\) and waits to write-lock table"),
    ("missed_signal", r"main waits for a signal \(stuck.c:\d+\)"),
], ids=lambda value: value if value.isidentifier() else "report")
def test_deadlock_names_holders(case, wanted):
    report = latchkey("run", STUCK, "--", case, status=123).stderr
    assert re.search(wanted, report), report


def test_first_ctrl_c_reaches_the_handler_and_second_ends_the_program():
    with Dialogue(LATCHKEY, "run", STUCK, "--", "await_ctrl_c") as terminal:
        terminal.expect("ready")
        terminal.send("\x03")
        terminal.expect("caught")
        terminal.send("\x03")
        terminal.expect("interrupted: .*\n *main ")
        assert terminal.finish() == 130
