"""What explore and replay tell the user: explanations, JSON, tokens that replay, and tokens that must not."""
import json
import re
import shutil
import subprocess

import pytest

from harness import LATCHKEY, PATIENCE, PROGRAMS, Dialogue, latchkey

VIEWS = PROGRAMS / "views"


def line_number(name, text):
    return next(number for number, line in enumerate((VIEWS / name).read_text().split("\n"), 1) if text in line)


def explored(name, *words, status=1, **options):
    return json.loads(latchkey("explore", VIEWS / name, "--json", *words, status=status, **options).stdout)


def command_run(text, **options):
    """Pastes the command at the end of a report into a shell."""
    command = text.splitlines()[-1].partition("see it again with: ")[2]
    return subprocess.run(["bash", "-c", command], stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=PATIENCE, **options)


def test_the_last_line_replays_the_same_table(tmp_path):
    name = "it's a $bank, é.c"
    shutil.copy(VIEWS / "bank.c", tmp_path / name)
    found = latchkey("explore", name, "-DUNUSED=a b", "--", "one two", "", "*", status=1, cwd=tmp_path).stdout
    assert re.search(r"^step +main +teller#1 +teller#2 +line", found, re.M)
    assert len(re.findall(r"^ *!\d+ .*LOCK.*pthread_mutex_lock\(&to->lock\); +waits for accounts", found, re.M)) == 2
    again = command_run(found, cwd=tmp_path)
    assert (again.returncode, again.stdout) == (1, re.sub(r"found in schedule \d+; ", "", found))


def test_a_token_follows_the_text_of_the_program(tmp_path):
    token = explored("counter.c")["token"]
    text = (VIEWS / "counter.c").read_text()
    (tmp_path / "moved.c").write_bytes(text.replace("\n", "\r\n").encode())
    (tmp_path / "token").write_text(token + "\n")
    data = json.loads(latchkey("replay", "@token", "moved.c", "--json", status=1, cwd=tmp_path).stdout)
    assert (data["verdict"], data["token"], data["complete"], data["status"]) == ("assertion", token, False, 134)
    assert f"assertion: `count == 4` failed in main (moved.c:{line_number('counter.c', 'assert(')})" in data["report"]
    assert "also a data race on count" in data["report"] and "volatile is no synchronization" in data["report"]
    assert "made without arguments" in latchkey("replay", token, tmp_path / "moved.c", "--", "x", status=125).stderr
    (tmp_path / "moved.c").write_text(text.replace("i < 2", "i < 3"))
    assert "has changed" in latchkey("replay", token, tmp_path / "moved.c", status=125).stderr


def test_a_version_1_token_gives_the_same_run():
    data = json.loads(latchkey("replay", "1-0533krggk4044242714141ajkr", VIEWS / "bank.c", "--json", status=1).stdout)
    assert (data["verdict"], data["steps"]) == ("deadlock", 11)


@pytest.mark.parametrize("name, variable, earlier, later", [
    ("heap.c", "list->length", "length++", "length++"), ("loopvar.c", "i", "for (", "printf(")])
def test_a_race_names_the_variable_and_both_lines(name, variable, earlier, later):
    data = explored(name)
    race = data["races"][0]
    assert (data["verdict"], race["variable"]) == ("race", variable)
    assert {race["earlier"]["line"], race["later"]["line"]} == {f"{name}:{line_number(name, text)}"
                                                                for text in (earlier, later)}
    assert "volatile" not in data["report"]


@pytest.mark.parametrize("name, note", [
    ("lost.c", r"lost signal: child#2 signalled done \(step \d+, lost.c:\d+\) while nobody waited, and parent#1"),
    ("late.c", r"setup#1 had to be 1 s late .* while user#2 slept")])
def test_notes_give_the_cause(name, note):
    assert re.search(note, explored(name)["report"])


def test_each_distinct_output_has_a_token_that_gives_it(tmp_path):
    data = explored("order.c", "--exhaustive", "--perfetto", tmp_path / "trace.json", status=0)
    assert (data["verdict"], data["complete"], data["token"]) == ("ok", True, None)
    assert sorted(output["stdout"] for output in data["outputs"]) == ["bye\nhello\n", "hello\nbye\n"]
    for output in data["outputs"]:
        assert f"output:\n{output['stdout']}" in latchkey("replay", output["token"], VIEWS / "order.c", status=0).stdout
    assert json.loads((tmp_path / "trace.json").read_text())["otherData"]["verdict"] == "ok"


def test_the_command_carries_the_input():
    found = latchkey("explore", VIEWS / "input.c", input="21 %s\\'\n", status=1).stdout
    again = command_run(found)
    assert again.returncode == 1 and "n is 21" in again.stdout
    token = re.search(r"replay (\S+)", found)[1]
    assert "different standard input" in latchkey("replay", token, VIEWS / "input.c", input="22\n", status=125).stderr


def test_ctrl_c_gives_what_was_found():
    with Dialogue(LATCHKEY, "explore", VIEWS / "order.c", "--schedules", 10**9) as terminal:
        terminal.expect(r"schedules? in \d+ s, no failure yet")
        terminal.send("\x03")
        terminal.expect(r"no failure found in [\d,]+ schedules?, when the search was stopped")
        terminal.expect("no proof")
        assert terminal.finish() == 0


def test_a_traced_run_keeps_its_streams_and_status(tmp_path):
    result = latchkey("run", "philosophers", "--perfetto", tmp_path / "trace.json", "--", "--naive", status=123)
    assert result.stdout.startswith("philosophers:") and result.stderr.startswith("deadlock:")
    records = json.loads((tmp_path / "trace.json").read_text())["traceEvents"]
    held = {record["name"] for record in records if record["ph"] == "b"}
    assert held == {f"philosopher#{seat + 1} holds fork {seat}" for seat in range(5)}
    assert sum(record.get("cat") == "failure" for record in records) == 5


@pytest.mark.parametrize("path, message", [
    ("nowhere/page.html", "no folder"), ("bank.c", "overwrite"), (".", "not one")])
def test_a_page_that_cannot_be_written_is_refused_first(tmp_path, path, message):
    assert message in latchkey("explore", "--html", path, "other.c", status=125, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_a_full_trace_keeps_both_ends_and_says_so(tmp_path):
    result = latchkey("run", "prodcons", "--events", 100, "--html", tmp_path / "page.html", status=0)
    data = json.loads(re.search(r'application/json">(.*?)</script>', (tmp_path / "page.html").read_text())[1])
    assert f"{data['dropped']:,} events in the middle of the run were dropped" in result.stderr
    assert len(data["gaps"]) == 1 and 0 < data["gaps"][0] < len(data["events"]) <= 100
    assert result.stdout.endswith(data["output"][-1][1])
