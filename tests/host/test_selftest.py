"""The in-kernel self-tests: that they pass, that the runner can fail them, and the panics that misuse must cause."""
import re
import subprocess

import pytest
from harness import PATIENCE, latchkey

from latchkey_tool import link
from latchkey_tool.machine import Machine
from latchkey_tool.workspace import Workspace

PRIMITIVES = "irqlock spinlock sleeplock semaphore condvar rwlock inheritlock waitqueue scheduler control".split()


def results(tap):
    """The lines of the tests that passed, after checking that they are all that the plan promised."""
    passed = re.findall(r"^ok \d+ - (.*)$", tap, re.M)
    assert f"\n1..{len(passed)}\n" in tap and "not ok" not in tap, tap
    return passed


def boot(*words, cpus=2):
    """Runs QEMU to its end, and returns its exit status and all that the kernel wrote, with marks left unresolved."""
    with Workspace() as workspace:
        machine = Machine(workspace, cpus)
        machine.words += words
        qemu = subprocess.run(machine.command(), cwd=workspace.path, input=b"", capture_output=True, timeout=PATIENCE)
    frames = link.FrameDecoder().feed(qemu.stdout)
    return qemu.returncode, b"".join(text for kind, text in frames if kind in (link.STDOUT, link.REPORT)).decode()


@pytest.mark.parametrize("cpus", [1, 2, 4])
def test_all_pass(cpus):
    tap = latchkey("selftest", "--cpus", cpus, status=0).stdout
    assert {name.split("_")[0] for name in results(tap)} >= set(PRIMITIVES)
    assert re.search(rf"^# seed \d+, {cpus} CPUs?$", tap, re.M)
    assert ("# SKIP" in tap) == (cpus == 1)


def test_selection_and_seed():
    tap = latchkey("selftest", "condvar_", "--seed", 7, status=0).stdout
    assert all(name.startswith("condvar_") for name in results(tap)) and "# seed 7," in tap


def test_a_pattern_that_matches_nothing_fails():
    assert "Bail out! no self-test" in latchkey("selftest", "panic_", status=1).stdout


def test_from_the_shell():
    script = "selftest\nselftest panic_stack_overflow\nsleep 1000 &\nselftest rwlock\necho alive\n"
    output = latchkey("shell", input=script, status=0).stdout
    _, everything, refused, beside_a_job = output.split("TAP version 13")
    assert len(results(everything)) > 60 and "no leak checks" not in everything
    assert "Bail out! no self-test" in refused
    assert results(beside_a_job) and "no leak checks" in beside_a_job and "alive" in beside_a_job


@pytest.mark.parametrize("name, diagnosis", [
    ("broken_expectation", r"controls.c:\d+: cpu_count \+ 1 is 2, not 1"),
    ("broken_by_a_leaked_block", r"leaked \d+ pages, 1 heap blocks and 0 threads"),
    ("broken_by_a_leaked_page", r"leaked 1 pages, 0 heap blocks and 0 threads"),
    ("broken_by_a_leaked_thread", r"leaked .* and 1 threads"),
    ("broken_by_sleeping_for_ever", r"it hangs:\n(#.*\n)*Bail out!"),
    ("broken_by_spinning_for_ever", r"it hangs:\n#   broken_by_spinning_for_ever runs\nBail out!"),
])
def test_the_runner_reports(name, diagnosis):
    patience = ["patience=2000"] if name.endswith(("for_ever", "thread")) else []
    status, tap = boot(f"selftest={name}", *patience, cpus=1)
    assert status != 0 and f"not ok 1 - {name}\n" in tap and re.search(diagnosis, tap), tap


PANICS = {
    "spinlock_taken_twice": ('acquiring spinlock "apple", which this CPU already holds', 'spinlock "apple"'),
    "sleeplock_taken_twice": ('acquiring sleep lock "fork", which this thread already holds', 'sleep lock "fork"'),
    "rwlock_taken_twice": ('"menu", which this thread already holds for writing', ""),
    "release_by_another_thread": ('releases sleep lock "fork", which worker holds', ""),
    "condvar_wait_without_the_lock": ('releases sleep lock "fork", which nobody holds', "spinlock"),
    "sleep_with_a_spinlock": ('sleeping on "plenty" while holding spinlock "apple"',
                              'sleep lock "fork" spinlock "apple"'),
    "sleep_with_the_irqlock": ('sleeping on "plenty" while holding cli/sti lock "quiet"', 'cli/sti lock "quiet"'),
    "sleep_in_a_handler": ('sleeping on "plenty" in an interrupt handler', "none"),
    "spinlock_order": ('inversion: taking "apple" while holding "pear"', 'spinlock "pear"'),
    "sleeplock_order": ('the order so far was "fork", then "knife", then "spoon"', 'sleep lock "spoon"'),
    "stack_overflow": ("kernel stack overflow", 'sleep lock "fork"'),
}


@pytest.mark.parametrize("misuse", PANICS)
def test_misuse_panics(misuse):
    cause, locks = PANICS[misuse]
    report = latchkey("selftest", f"panic_{misuse}", "--cpus", 1, status=125).stderr
    assert re.match(rf"kernel panic: .*{re.escape(cause)}.*\n  thread: panic_{misuse} \(\d+\) on CPU", report), report
    assert f"\n  locks held: {locks}" in report
    function = "recurse" if misuse == "stack_overflow" else f"test_panic_{misuse}"
    assert re.search(rf"backtrace:\n(.*\n)*.*{function}.*panics.c:\d+", report), report


def test_a_spinlock_that_never_frees_panics_and_qemu_fails():
    status, report = boot("selftest=panic_spinlock_never_freed", "watchdog=2000")
    assert status != 0
    assert re.search(r'kernel panic: spinlock "apple" never came free: thread worker on CPU \d', report), report
    assert "thread: panic_spinlock_never_freed" in report and 'locks held: cli/sti lock "staying on this CPU"' in report
    assert "test_panic_spinlock_never_freed" in report.partition("backtrace:")[2]
