"""Writes a grade as text, as JSON, as Gradescope's results.json or as a row of CSV."""
from __future__ import annotations

import csv
import io
import re
from typing import Dict

from .grading import Event, Failure, Grade

JSON_FORMAT = 1
ROWS_SHOWN = 70
COMPILER_OUTPUT_SHOWN = 8000
FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r']")
MONTH = ("jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?"
         "|dec(ember)?")
# What a spreadsheet would turn into a number, a date or a truth value, and so lose as a name: 00123, 1e5, 3-4, MAR1.
VALUE = re.compile(rf"true|false|(?=.*\d)([\d\s.,:/%$()+e-]+([ap]m)?|[\d\s/-]*({MONTH})[\d\s/,-]*)", re.I)

Points = Dict[str, float]


def earned(grade: Grade, points: Points) -> Points:
    return {name: 0 if verdict.failure else points[name] for name, verdict in grade.verdicts.items()}


def total(points: Points) -> float:
    return round(sum(points.values()), 6)


def event_text(event: Event) -> str:
    state = {None: "", True: "on", False: "off"}[event.has_interrupts]
    what = "... the rest of this line" if event.is_resumed else event.text
    what = what if event.line is None else f"{event.line:>5} | {what}"
    return f"  {event.thread:<6}  {event.cpu:<3}  {state:<10}  {what}"


def failure_text(failure: Failure) -> str:
    if not failure.scenario:
        return f"  {failure.message}\n"
    rows = [event_text(event) for event in failure.interleaving]
    if len(rows) > ROWS_SHOWN:
        rows[ROWS_SHOWN // 3:-2 * ROWS_SHOWN // 3] = ["  ... (--json has the steps between)"]
    return "\n".join([f"  {failure.scenario}.", "", "  thread  CPU  interrupts", *rows, f"  => {failure.message}", ""])


def outcome_text(name: str, failure: Failure) -> str:
    return failure.message if failure.broken == name else f"cannot be shown while {failure.broken} is broken"


def grade_text(grade: Grade, points: Points) -> str:
    scores = earned(grade, points)
    summary = f"{grade.lab.name}: {total(scores):g} of {total(points):g} points\n"
    if grade.error:
        return f"{grade.compiler_output[:COMPILER_OUTPUT_SHOWN]}{grade.error}\n{summary}"
    # Each broken property is explained once, by its own scenario if that showed it.
    failures = [(name, verdict.failure) for name, verdict in grade.verdicts.items() if verdict.failure]
    shown: dict[str, Failure] = {}
    for _, failure in sorted(failures, key=lambda pair: pair[0] != pair[1].broken):
        if failure.broken not in shown and all(failure.message != other.message for other in shown.values()):
            shown[failure.broken] = failure
    parts = [grade.compiler_output[:COMPILER_OUTPUT_SHOWN]]
    parts += [f"{name} is broken: {failure.message}\n{failure_text(failure) if failure.scenario else ''}\n"
              for name, failure in shown.items()]
    for name, verdict in grade.verdicts.items():
        outcome = outcome_text(name, verdict.failure) if verdict.failure else grade.lab.properties[name]
        parts.append(f"{'FAIL' if verdict.failure else 'ok':<4}  {name:<11} {f'{scores[name]:g}/{points[name]:g}':>7}"
                     f"  {outcome}\n")
    return "".join(parts) + summary


def failure_json(failure: Failure) -> dict[str, object]:
    return {"broken": failure.broken, "message": failure.message, "scenario": failure.scenario,
            "interleaving": [{"thread": event.thread, "cpu": event.cpu, "line": event.line,
                              "interrupts": event.has_interrupts, "resumed": event.is_resumed, "text": event.text}
                             for event in failure.interleaving]}


def grade_json(grade: Grade, points: Points) -> dict[str, object]:
    scores = earned(grade, points)
    return {"format": JSON_FORMAT, "lab": grade.lab.name, "passed": grade.has_passed, "score": total(scores),
            "max_score": total(points), "error": grade.error, "compiler_output": grade.compiler_output,
            "properties": [{"name": name, "passed": verdict.failure is None, "score": scores[name],
                            "max_score": points[name], "schedules": verdict.schedules,
                            "failure": verdict.failure and failure_json(verdict.failure)}
                           for name, verdict in grade.verdicts.items()]}


def grade_gradescope(grade: Grade, points: Points) -> dict[str, object]:
    """Every output is marked as plain text, because it quotes the student's file."""
    scores = earned(grade, points)
    tests = [{"name": f"{name}: {grade.lab.properties[name]}", "name_format": "text", "score": scores[name],
              "max_score": points[name], "status": "failed" if verdict.failure else "passed", "visibility": "visible",
              "output": f"{outcome_text(name, verdict.failure)}\n\n{failure_text(verdict.failure)}" if verdict.failure
              else f"holds in {verdict.schedules} schedules", "output_format": "text"}
             for name, verdict in grade.verdicts.items()]
    return {"score": total(scores), "output": grade.compiler_output[:COMPILER_OUTPUT_SHOWN] + (grade.error or ""),
            "output_format": "text", "tests": tests}


def cell_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell as a formula, or reading it as a value."""
    return "'" + text if FORMULA.match(text) or VALUE.fullmatch(text) else text


def grades_csv(grades: dict[str, Grade], points: Points) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["submission", "score", "max_score", *points, "first_failure"])
    for name, grade in grades.items():
        scores = earned(grade, points)
        failures = [f"{verdict.failure.broken}: {verdict.failure.message}" for verdict in grade.verdicts.values()
                    if verdict.failure]
        numbers = [f"{number:g}" for number in (total(scores), total(points), *scores.values())]
        writer.writerow([cell_text(name), *numbers, cell_text(grade.error or "".join(failures[:1]))])
    return text.getvalue()
