"""That no program can crash, hang or drain the kernel: the fuzzer, denied allocations, hogs and known corners."""
import itertools
import re

from harness import LATCHKEY, PATIENCE, PROGRAMS, Dialogue, all_cases_passed

from latchkey_tool import link
from latchkey_tool.machine import Machine
from latchkey_tool.program import program_builtin, program_from_sources
from latchkey_tool.session import Session
from reliability import soak
from reliability.boot import Boot
from reliability.fuzz import fuzzer_build, fuzzer_run

SOURCES = PROGRAMS / "reliability"


def build(workspace, name):
    return program_from_sources(workspace, [str(SOURCES / f"{name}.c")])


def test_random_system_calls(workspace):
    fuzzer = fuzzer_build(workspace)
    for cpus in (1, 2):
        boot = fuzzer_run(workspace, fuzzer, calls=25000, seed=cpus, cpus=cpus)
        assert boot.status == 0, boot.account()
        calls, succeeded = re.match(r"ok: (\d+) calls.* (\d+) of those succeeded", boot.output).groups()
        assert int(calls) >= 25000 and int(succeeded) >= 60


def test_each_allocation_can_fail(workspace):
    machine = Machine(workspace, cpus=1, memory=32)
    machine.program_run(build(workspace, "denied"))
    machine.words.append("deny=0")
    boot = Boot(machine, PATIENCE)
    assert boot.status == 0, boot.account()
    counts = re.findall(r"(\d+) refused, (\d+) killed", boot.output)
    assert len(counts) == 2 and all(int(refused) > 60 for refused, _ in counts), boot.output
    assert boot.report.count(b"the machine is out of memory") == sum(int(killed) for _, killed in counts)


def test_an_allocation_that_fails_at_boot_is_explained(workspace):
    for nth in itertools.count(1, 20):
        machine = Machine(workspace, cpus=1, memory=32)
        machine.program_run(program_builtin("echo"))
        machine.words.append(f"deny={nth}")
        boot = Boot(machine, PATIENCE)
        if boot.status == 0:
            break
        explanation = {125: rb"latchkey: .*too little memory", 137: rb"crash: .*out of memory"}.get(boot.status)
        assert explanation and re.match(explanation, boot.report), boot.account()
    assert nth > 21


def test_corners(workspace):
    machine = Machine(workspace, cpus=2, memory=32)
    machine.program_run(build(workspace, "corners"))
    boot = Boot(machine, PATIENCE)
    assert (boot.status, boot.output) == (0, all_cases_passed(SOURCES / "corners.c")), boot.account()


def test_a_busy_crowd_does_not_delay_ctrl_c():
    with Dialogue(LATCHKEY, "run", SOURCES / "crowd.c", "--cpus", 1) as terminal:
        terminal.expect("spinning")
        terminal.send("\x03")
        terminal.expect("interrupted: this is what each thread")
        assert terminal.finish() == 130


def shell_with_hog(workspace, *commands):
    machine = Machine(workspace, cpus=2, memory=32)
    machine.program_add(program_builtin("shell"))
    machine.program_add(build(workspace, "hog"))
    machine.arguments_set(["shell", *commands])
    return machine


def test_hogs_are_refused_and_the_shell_lives(workspace):
    refused = ["forks", "threads", "heap", "objects", "file"]
    commands = ["hog touches", *(f"hog {case}" for case in refused), "hog last_pages"]
    # Many words lead the shell to pages that it has not used so far.
    boot = Boot(shell_with_hog(workspace, *commands), PATIENCE, b"threads\n" + b"x|" * 15 + b"x " * 100 + b"\nexit 7\n")
    assert boot.status == 7, boot.account()
    assert re.findall(r"^ok (\w+)", boot.output, re.M) == refused, boot.account()
    assert "hog ended with status 137" in boot.output and b"the machine is out of memory" in boot.report
    assert "shell: cannot" in boot.output.rpartition("hog last_pages")[2]


def test_ctrl_c_ends_a_fork_bomb(workspace):
    session, report = Session(shell_with_hog(workspace, "hog bomb", "exit 7"), PATIENCE), bytearray()
    session.handlers[link.STDOUT] = lambda text: b"no fork is left" in text and session.send(link.INTERRUPT)
    session.handlers[link.REPORT] = report.extend
    assert session.run() == 7
    assert b"interrupted: this is what each thread of hog was doing" in report


def test_the_soak_passes_a_good_boot_and_fails_a_bad_one():
    trial = soak.trial_choose(seed=1, number=4)
    assert soak.trial_run(trial) is None
    assert "status 0" in soak.trial_run(trial._replace(words=trial.words[:-1]))
    assert {(trial.words[0], trial.words[2]) for trial in (soak.trial_choose(1, number) for number in range(8))} == \
        {(command, cpus) for command in ("selftest", "shell") for cpus in "1248"}
