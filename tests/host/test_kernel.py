"""What the kernel does with programs that misuse its objects, crash or stick."""
import re
import time

import pytest

from harness import LATCHKEY, PROGRAMS, Dialogue, all_cases_passed, latchkey, line_of

OBJECTS = PROGRAMS / "kernel" / "objects.c"
ENDINGS = PROGRAMS / "kernel" / "endings.c"


def at(comment):
    return rf"endings\.c:{line_of(ENDINGS, comment)}"


@pytest.mark.parametrize("cpus", [1, 4])
def test_objects(cpus):
    assert latchkey("run", OBJECTS, "--cpus", cpus, status=0).stdout == all_cases_passed(OBJECTS)


@pytest.mark.parametrize("case, status, report", [
    ("null_pointer", 139, rf"write_nowhere#1 wrote to address 0x0.*\n  in write_nowhere \({at('the bad write')}\)"),
    ("kernel_memory", 139, r"main read address 0x100000.*\n  in kernel_memory .*\n  in cases_run .*\n  in main "),
    ("division", 136, r"main divided by zero"),
    ("real_cli", 139, r"main ran cli"),
    ("failed_assert", 134, rf"Assertion `zero == 1' failed.\n.*main.*\n(.*\n)?  in failed_assert \({at('the assert')}"),
    ("thread_overflow", 139, rf"overflow#1 had a stack overflow(.*\n)+  in descend \({at('the recursion')}\), .*times"),
    ("main_overflow", 139, r"main had a stack overflow"),
    ("irq_lock_kept", 152, r"main held the cli/sti lock for more than a second\n  in irq_lock_kept"),
    ("on_heap", 123, rf"waits for itself\n.* waits for the mutex at 0x\w+ allocated at {at('the allocation')}"),
    ("on_stack", 123, r"main holds accounts\[2\]\.lock .* and waits for accounts\[2\]\.lock"),
    ("holder_gone", 123, rf"waits for mutex .*taken \({at('never unlocked')}\) by leave_locked#1, which has exited"),
    ("odd_name", 123, re.escape("main waits for ?l0 ?%s?[2J? (endings.c:")),
], ids=lambda value: value if str(value).isidentifier() else "")
def test_a_bad_end_is_explained(case, status, report):
    stderr = latchkey("run", ENDINGS, "--", case, status=status).stderr
    assert re.search(report, stderr), stderr


def test_a_deadlock_keeps_the_output():
    result = latchkey("run", ENDINGS, "--", "lost_signal", status=123)
    assert result.stdout == "still in the buffer\n"
    assert re.match(r"deadlock: every thread is asleep.*\n  main waits for a signal on changed \(", result.stderr)


def test_odd_registers_stay_out_of_the_kernel():
    assert latchkey("run", ENDINGS, "--", "odd_registers", status=0).stdout == "ok odd_registers\n"


def test_urgent_hogs_can_be_stopped():
    stderr = latchkey("run", ENDINGS, "--timeout", 0.5, "--", "urgent_hogs", status=124).stderr
    assert stderr.startswith("timeout: this is what each thread"), stderr


def test_waiting_for_a_timer_or_for_input_is_no_deadlock():
    with Dialogue(LATCHKEY, "run", ENDINGS, "--", "patient") as terminal:
        terminal.expect("reading")
        time.sleep(0.2)  # gives a wrong deadlock report its chance
        terminal.send("x\n")
        terminal.expect("ok patient")
        assert terminal.finish() == 0
