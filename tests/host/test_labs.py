"""The labs: that right solutions pass, that each known mistake is named, and what students and instructors get."""
import csv
import json
import os
import re
import shutil
import subprocess

import pytest
from harness import BUILD, PATIENCE, ROOT, latchkey
from mistakes import FIRST_FORMAT, HAND_OFF, MISTAKES, edited, kernel_solution, mistaken_solution

from latchkey_tool.labs.catalogue import LABS
from latchkey_tool.labs.grading import solution_grade
from latchkey_tool.labs.reports import cell_text, grade_json
from latchkey_tool.workspace import Workspace

SOLUTIONS = ROOT / "tests" / "labs" / "solutions"
CORRECT = (FIRST_FORMAT / "sleeplock.c").read_text()


def check(path, *words, status):
    return json.loads(latchkey("lab", "check", path, "--json", *words, status=status).stdout)


def grade(path, lab, *properties):
    """As `check`, without the cost of starting the command."""
    with Workspace() as workspace:
        return grade_json(solution_grade(workspace, LABS[lab], path, list(properties)), dict.fromkeys(properties, 1))


def failures(report):
    return [entry["failure"] for entry in report["properties"] if not entry["passed"]]


@pytest.mark.parametrize("lab", LABS)
def test_the_skeleton_compiles_cleanly_and_earns_nothing(lab, tmp_path):
    latchkey("lab", "start", lab, tmp_path / "my lab", status=0)
    handout = (tmp_path / "my lab" / "HANDOUT.md").read_text()
    assert all(f"`{name}`" in handout for name in LABS[lab].properties)
    report = check(tmp_path / "my lab", status=1)
    assert (report["score"], report["error"], report["compiler_output"]) == (0, None, "")
    assert all(failure["interleaving"] for failure in failures(report))


@pytest.mark.parametrize("lab", LABS)
def test_the_kernels_own_passes(lab, c_file):
    report = grade(c_file(kernel_solution(lab), f"{lab}.c"), lab, *LABS[lab].properties)
    assert report["score"] == report["max_score"] and all(entry["schedules"] for entry in report["properties"])


@pytest.mark.parametrize("lab", LABS)
def test_a_different_solution_passes_and_runs_the_classics(lab, c_file):
    assert grade(SOLUTIONS / f"{lab}.c", lab, *LABS[lab].properties)["passed"]
    # It says so the first time that it releases, which shows that the kernel's own primitive is not the one at work.
    signature = r'\1 static int calls; if (!exchange((void *)&calls, 1)) console_printf(LINK_STDERR, "mine");'
    text = re.sub(rf"(^\w+ {LABS[lab].functions[2]}\(.*\n{{)", signature, (SOLUTIONS / f"{lab}.c").read_text(),
                  flags=re.M)
    result = latchkey("lab", "run", c_file('#include "dev/console.h"\n' + text, f"{lab}.c"), "--cpus", 1, status=0)
    assert "mine" in result.stderr
    assert re.findall(r"^(\w+): .*primitive", result.stdout, re.M) == ["prodcons", "philosophers", "readwrite"]


@pytest.mark.parametrize("name", MISTAKES)
def test_mistake_is_named(name, c_file):
    mistake = MISTAKES[name]
    path = c_file(mistaken_solution(mistake), f"{mistake.lab}.c")
    report = grade(path, mistake.lab, mistake.broken)
    assert report["error"] is None, report["compiler_output"]
    failure, = failures(report)
    assert failure["broken"] == mistake.broken, failure["message"]
    lines = path.read_text().split("\n")
    shown = [event for event in failure["interleaving"] if event["line"]]
    assert shown and all(event["text"] == lines[event["line"] - 1].strip() for event in shown)


def test_a_failure_shows_the_preemption_and_repeats_exactly(c_file):
    path = c_file(mistaken_solution(MISTAKES["tests and sets with interrupts on"]), "sleeplock.c")
    first, second = (latchkey("lab", "check", path, "--only", "exclusion", status=1).stdout for _ in range(2))
    assert first == second and first.startswith("exclusion is broken: ")
    assert re.search(r"A .* \| if \(lock->owner == NULL\) {\n(.*\n)?  A .* is preempted\n  B ", first), first


@pytest.mark.parametrize("statement, message", [
    ("*(volatile int *)0 = 1;", "panic: the kernel wrote to the bad address"),
    ("for (;;) interrupts_off();", "spins for ever"),
    ("halt_forever();", "halts its CPU"),
    ("sleeplock_release(lock);", "overflows its stack"),
    ("volatile char big[13000]; big[0] = 1;", "crashes"),
    ("((void (*)(void))lock)();", "which is not code"),
    ("__asm__(\"lidt (%0); int3\" : : \"r\"((int[2]){0}));", "wrecks the kernel"),
])
def test_a_solution_that_runs_wild_gets_a_report(statement, message, c_file):
    text = edited(CORRECT, {"    if (lock->owner != current": f"{statement}\n    if (lock->owner != current"})
    report = grade(c_file(text, "sleeplock.c"), "sleeplock", "order", "progress")
    assert [message in failure["message"] for failure in failures(report)] == [True, True], failures(report)


@pytest.mark.parametrize("text, error", [
    ("", "sleeplock.c is empty"),
    (CORRECT.replace("int result = 0;", "int result = ;"), "does not compile"),
    (CORRECT.partition("void sleeplock_release")[0], "does not define sleeplock_release"),
    (CORRECT.replace("uint64_t deadline", "int deadline"), "does not compile"),
    (CORRECT.replace(HAND_OFF, "void schedule_end(bool); schedule_end(true);"), "uses schedule_end"),
], ids=["empty", "syntax", "missing", "prototype", "reaches into the grader"])
def test_a_file_that_cannot_be_built_gets_a_report(text, error, c_file):
    report = grade(c_file(text, "sleeplock.c"), "sleeplock", "order")
    assert report["score"] == 0 and error in report["error"]


def test_files_as_people_save_them(tmp_path):
    path = tmp_path / 'José\'s "lab", 2' / "sleeplock.c"
    path.parent.mkdir()
    text = edited(CORRECT, {"lock->owner != current_thread()": "false /* é */"})
    path.write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    report = latchkey("lab", "check", "--only", "owner", status=1, cwd=path.parent).stdout
    assert "| lock->owner = waitqueue_wake_one" in report


def test_start_never_overwrites(tmp_path):
    (tmp_path / "HANDOUT.md").write_text("my notes")
    latchkey("lab", "start", "condvar", tmp_path, status=0)
    (tmp_path / "condvar.c").write_text("my work")
    assert "exists already" in latchkey("lab", "start", "condvar", tmp_path, status=125).stderr
    assert "holds the condvar lab" in latchkey("lab", "start", "rwlock", tmp_path, status=125).stderr
    assert [(tmp_path / name).read_text() for name in ("HANDOUT.md", "condvar.c")] == ["my notes", "my work"]


@pytest.mark.parametrize("description, complaint", [
    ('{"format": 2, "lab": "sleeplock"}', "upgrade Latchkey"), ("[]", "damaged"), ("{", "damaged"),
    ('{"format": 1, "lab": "monitor"}', "does not exist")])
def test_a_bad_description_is_refused(description, complaint, tmp_path):
    (tmp_path / "lab.json").write_text(description)
    assert complaint in latchkey("lab", "check", tmp_path, status=125).stderr


def test_points_and_gradescope(c_file, tmp_path):
    c_file(mistaken_solution(MISTAKES["any thread can unlock"]), "submission/deep/sleeplock.c")
    latchkey("lab", "check", tmp_path / "submission", "--lab", "sleeplock", "--only", "owner,interrupts", "--points",
             "interrupts=2.5", "--gradescope", tmp_path / "results.json", status=1)
    results = json.loads((tmp_path / "results.json").read_text())
    assert results["score"] == 2.5
    assert [(test["status"], test["score"], test["max_score"]) for test in results["tests"]] == [
        ("passed", 2.5, 2.5), ("failed", 0, 10)]
    assert "no property `speed`" in latchkey("lab", "check", FIRST_FORMAT, "--points", "speed=1", status=125).stderr


def test_a_folder_is_graded_into_one_csv(c_file, tmp_path):
    c_file(CORRECT, "class/=1+1/sleeplock.c")
    c_file(mistaken_solution(MISTAKES["any thread can unlock"]), 'class/Müller, "Jo".c')
    c_file("", "class/00123/notes.txt")
    latchkey("lab", "grade", "sleeplock", tmp_path / "class", "--only", "owner,interrupts",
             "--csv", tmp_path / "marks.csv", status=0)
    with open(tmp_path / "marks.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert [row[:5] for row in rows] == [["submission", "score", "max_score", "interrupts", "owner"],
                                         ["'00123", "0", "20", "0", "0"], ["'=1+1", "20", "20", "10", "10"],
                                         ['Müller, "Jo".c', "10", "20", "10", "0"]]
    assert "no file named sleeplock.c" in rows[1][5] and rows[3][5].startswith("owner: ")


def test_names_stay_text_in_a_spreadsheet():
    assert all(cell_text(name) == "'" + name for name in ("+a", "-a", "@a", " =a", "\ta", "1e5", "3-4", "MAR1", "true"))
    assert all(cell_text(name) == name for name in ("e", "mary", "june", "s1234567", "O'Neil", "mark2"))


def test_one_classic_with_its_own_arguments():
    output = latchkey("lab", "run", FIRST_FORMAT, "--program", "philosophers", "--", "--naive", status=123)
    assert "deadlock: 5 threads wait for each other" in output.stderr


def test_a_solution_can_be_stepped_in_gdb():
    output = latchkey("lab", "debug", FIRST_FORMAT, "--batch", "--ex", "next", "--ex", "next", "--ex", "print *lock",
                      "--ex", "bt", status=0).stdout
    assert re.search(r"#0 +sleeplock_acquire_until .*format-1/sleeplock.c:\d+", output), output
    assert "if (lock->owner == NULL)" in output


def test_the_first_format_is_graded_from_a_read_only_copy_with_no_checkout(tmp_path):
    prefix = tmp_path / "prefix"
    for folder in ("tools/latchkey_tool", "tools/labs"):
        shutil.copytree(ROOT / folder, prefix / folder)
    for folder in ("kernel", "lib/abi", "lib/base"):
        shutil.copytree(ROOT / folder, prefix / folder, ignore=shutil.ignore_patterns("*.[cS]"))
    shutil.copy(ROOT / "tools" / "latchkey", prefix / "tools")
    shutil.copytree(BUILD / "labs", prefix / "build" / "labs")
    for name in ("toolchain", "latchkey.elf"):
        shutil.copy(BUILD / name, prefix / "build")
    before = sorted(prefix.rglob("*"))
    environment = {**os.environ, "LATCHKEY_BUILD": "", "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": "1"}
    for words in (["start", "rwlock", tmp_path / "new"], ["check", FIRST_FORMAT, "--only", "interrupts"]):
        subprocess.run([prefix / "tools" / "latchkey", "lab", *words], env=environment, check=True, timeout=PATIENCE)
    assert sorted(prefix.rglob("*")) == before
