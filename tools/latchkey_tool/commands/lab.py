"""Hands out, grades and runs the labs, in which you write the kernel's primitives.

  latchkey lab list                 the labs, and what each is graded on
  latchkey lab start NAME DIR       writes a handout and a file to fill in
  latchkey lab check DIR            grades it; the status is 0 if every property holds, and 1 if not
  latchkey lab run DIR              runs the three classic problems on it
  latchkey lab debug DIR            runs one of them under GDB, stopped in your code
  latchkey lab grade NAME FOLDER    grades a folder of submissions into one CSV
"""
from __future__ import annotations

import argparse
import json
import os
import re
from pathlib import Path
from typing import Callable

from ..errors import ToolError
from ..labs.catalogue import DEFAULT_POINTS, LABS, Lab
from ..labs.folder import HANDOUT, folder_start, lab_identify, solution_find
from ..labs.grading import Grade, grade_without_running, solution_grade
from ..labs.reports import Points, grade_gradescope, grade_json, grade_text, grades_csv
from ..labs.running import CLASSICS, kernel_build, machine_for_classic
from ..options import integer_between, machine_options_add, timeout_option_add
from ..products import products_ensure
from ..session import Session
from ..streams import STDERR, STDOUT, notice, stream_write, terminal_mask
from ..workspace import Workspace

STATUS_FAILED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    from ..debug.launch import gdb_options_add

    parser.set_defaults(arguments=[])
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION", help="one of the above")

    def action_add(name: str, perform: Callable[[argparse.Namespace], int]) -> argparse.ArgumentParser:
        action = actions.add_parser(name, description=perform.__doc__, allow_abbrev=False)
        action.set_defaults(perform=perform)
        return action

    action_add("list", labs_list)
    start, grade = action_add("start", lab_start), action_add("grade", submissions_grade)
    check, run, debug = action_add("check", lab_check), action_add("run", lab_run), action_add("debug", lab_debug)
    for action in (start, grade):
        action.add_argument("lab", choices=LABS, metavar="NAME", help=", ".join(LABS))
    start.add_argument("path", type=Path, metavar="DIR", help="made if it does not exist")
    grade.add_argument("path", type=Path, metavar="FOLDER", help="with a folder or a .c file for each submission")
    for action in (check, run, debug):
        action.add_argument("path", type=Path, metavar="DIR", nargs="?", default=Path(),
                            help="the lab's folder or its C file (default: here)")
        action.add_argument("--lab", choices=LABS, metavar="NAME", help="which lab it is, whatever lab.json says")
    for action in (check, grade):
        action.add_argument("--only", action="append", default=[], metavar="PROPERTY,...", help="grade only these")
        action.add_argument("--points", action="append", default=[], metavar="PROPERTY=N,...",
                            help=f"what properties are worth (default: {DEFAULT_POINTS} each)")
    check.add_argument("--json", action="store_true", help="print one JSON object")
    check.add_argument("--gradescope", type=Path, metavar="FILE", help="also write Gradescope's results.json")
    grade.add_argument("--csv", type=Path, metavar="FILE", help="write the CSV here (default: standard output)")
    grade.add_argument("--jobs", type=integer_between(1, 256), default=os.cpu_count() or 1, metavar="N",
                       help="how many to grade at once (default: one for each CPU)")
    for action, cpus in ((run, 2), (debug, 1)):
        action.add_argument("--program", choices=CLASSICS, help="which of the classics")
        action.epilog = "That program's own arguments follow `--`."
        machine_options_add(action, cpus)
    timeout_option_add(run)
    gdb_options_add(debug)


def execute(options: argparse.Namespace) -> int:
    if options.arguments and not getattr(options, "program", None):
        raise ToolError("the words after `--` are for the classic that --program names, under `lab run` or `lab debug`")
    status: int = options.perform(options)
    return status


def text_write(text: str) -> None:
    stream_write(STDOUT, text.encode(errors="surrogateescape"))


def labs_list(options: argparse.Namespace) -> int:
    """Lists the labs, and the properties that each is graded on."""
    for lab in LABS.values():
        text_write(f"{lab.name:<12} {lab.title}\n{'':<12} graded on {', '.join(lab.properties)}\n")
    return 0


def lab_start(options: argparse.Namespace) -> int:
    """Writes a lab's handout and its file to fill in. It never overwrites anything."""
    lab = LABS[options.lab]
    written = folder_start(lab, options.path)
    text_write(f"Wrote {', '.join(written)} in {options.path}.\nRead {HANDOUT}, fill in {lab.file_name}, and run "
               f"`latchkey lab check` on that folder.\n")
    return 0


def lab_chosen(options: argparse.Namespace) -> Lab:
    return LABS[options.lab] if options.lab else lab_identify(options.path)


def points_chosen(lab: Lab, options: argparse.Namespace) -> Points:
    """The properties to grade, and what each is worth."""
    only = [name.strip() for names in options.only for name in names.split(",")]
    settings = [setting.strip().partition("=") for settings in options.points for setting in settings.split(",")]
    for name in only + [name for name, _, _ in settings]:
        if name not in lab.properties:
            raise ToolError(f"the {lab.name} lab has no property `{name}`; it has {', '.join(lab.properties)}")
    points: Points = dict.fromkeys(lab.properties, DEFAULT_POINTS)
    for name, _, number in settings:
        if not re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,2})?", number):
            raise ToolError(f"--points needs a number below 10000 for {name}, as in {name}=12.5")
        points[name] = float(number) if "." in number else int(number)
    return {name: worth for name, worth in points.items() if name in only or not only}


def submission_grade(workspace: Workspace, lab: Lab, path: Path, points: Points) -> Grade:
    """A submission that is missing or unreadable gets no points and the reason, as one that does not compile does."""
    try:
        source = solution_find(lab, path)
        source.stat()
    except (ToolError, OSError) as error:
        return grade_without_running(lab, path, list(points), str(error))
    return solution_grade(workspace, lab, source, list(points))


def lab_check(options: argparse.Namespace) -> int:
    """Grades a solution. The status is 0 if every property holds, 1 if not, and 125 for no result."""
    lab = lab_chosen(options)
    points = points_chosen(lab, options)
    options.path.stat()
    with Workspace() as workspace:
        grade = submission_grade(workspace, lab, options.path, points)
    text_write(json.dumps(grade_json(grade, points)) + "\n" if options.json else grade_text(grade, points))
    if options.gradescope:
        options.gradescope.write_text(json.dumps(grade_gradescope(grade, points), indent=1) + "\n")
    return 0 if grade.has_passed else STATUS_FAILED


def submissions_grade(options: argparse.Namespace) -> int:
    """Grades each folder and each .c file in FOLDER, several at once, and writes one row of CSV for each."""
    from concurrent.futures import ThreadPoolExecutor

    lab = LABS[options.lab]
    points = points_chosen(lab, options)
    paths = sorted(path for path in options.path.iterdir()
                   if not path.name.startswith((".", "__MACOSX")) and path != options.csv)
    if not paths:
        raise ToolError(f"{options.path} has no submissions")
    if options.csv:
        options.csv.open("a").close()  # a path that cannot be written should show before the work, not after
    products_ensure()

    def grade(path: Path) -> Grade:
        if not path.is_dir() and path.suffix.lower() != ".c":
            return grade_without_running(lab, path, list(points), "not a folder or a .c file; unpack archives first")
        with Workspace() as workspace:
            return submission_grade(workspace, lab, path, points)

    grades = {}
    pool = ThreadPoolExecutor(options.jobs)
    try:
        for path, result in zip(paths, pool.map(grade, paths)):
            grades[path.name] = result
            if os.isatty(STDERR):
                notice(f"graded {len(grades)} of {len(paths)}")
    finally:
        pool.shutdown(cancel_futures=True)
    table = grades_csv(grades, points)
    if options.csv:  # the byte-order mark is what makes Excel read names as UTF-8
        options.csv.write_bytes(table.encode("utf-8-sig", errors="replace"))
    else:
        text_write(table)
    return 0


def lab_run(options: argparse.Namespace) -> int:
    """Runs the three classic problems on a kernel that has the solution in the place of its own primitive."""
    lab = lab_chosen(options)
    with Workspace() as workspace:
        kernel = kernel_build(workspace, lab, solution_find(lab, options.path))
        for name in [options.program] if options.program else CLASSICS:
            machine = machine_for_classic(workspace, kernel, lab, name, options)
            machine.words.append(f"tty={terminal_mask()}")
            session = Session(machine, options.timeout)
            session.input = b""
            if status := session.run():
                return status
    return 0


def lab_debug(options: argparse.Namespace) -> int:
    """Runs one of the classics under GDB, and stops where it first waits or acquires in the solution."""
    from ..debug.launch import Debugger

    lab = lab_chosen(options)
    source = solution_find(lab, options.path)
    name = options.program or ("readwrite" if lab.name == "rwlock" else "philosophers")
    with Workspace(for_sockets=True) as workspace:
        machine = machine_for_classic(workspace, kernel_build(workspace, lab, source), lab, name, options)
        machine.words.append("tty=6")
        options.ex[:0] = ["python gdb.Breakpoint(source={!r}, function={!r}, temporary=True)".format(
            os.path.abspath(source), lab.functions[1]), "continue"]
        debugger = Debugger(machine, machine.programs[name], options, "main")
        debugger.session.input = b""
        return debugger.run()
