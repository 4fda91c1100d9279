"""Files, pipes, file locks and shared memory: against the host's Linux, at their limits, and in reports."""
import re
import subprocess
from itertools import zip_longest

import pytest
from harness import LATCHKEY, PATIENCE, PROGRAMS, Dialogue, latchkey, line_of, wait_until

FILES = PROGRAMS / "files"


def transcript_compare(name, folder, *arguments, cpus=2):
    """Checks that a program prints the same here as on Linux, and returns that."""
    source, native = FILES / f"{name}.c", folder / name
    subprocess.run(["cc", "-w", "-pthread", source, "-o", native], check=True)
    theirs = subprocess.run([native, *arguments], input="", capture_output=True, text=True, cwd=folder, check=True,
                            timeout=PATIENCE, umask=0o022)
    ours = latchkey("run", source, "--cpus", cpus, "--", *arguments, status=0)
    for number, (our_line, their_line) in enumerate(zip_longest(ours.stdout.splitlines(), theirs.stdout.splitlines())):
        assert our_line == their_line, f"line {number + 1}"
    return ours.stdout


def test_rules_are_those_of_linux(tmp_path):
    transcript = transcript_compare("rules", tmp_path)
    assert transcript.count("torn = 0") == transcript.count("refused = 1") == 2


def test_objects_shared_between_processes(tmp_path):
    transcript = transcript_compare("sharing", tmp_path)
    assert transcript.count("counts[i] = 300") == 5 and "errors = 0" in transcript


def test_system_v_memory_and_semaphores(tmp_path):
    assert "numbers[1200] = 300" in transcript_compare("system_v", tmp_path)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_locking_gives_what_linux_gives(tmp_path, seed):
    transcript = transcript_compare("random_locks", tmp_path, str(seed), "5000", cpus=1)
    for seen in (r"flock.* = -11", r"fcntl.* = -11", r"lockf.* = -13", "exclusive", "fork", "leave"):
        assert len(re.findall(seen, transcript)) >= 5, seen


def test_limits_bad_arguments_and_races_leak_nothing():
    result = latchkey("run", FILES / "limits.c", "--memory", 32, "--timeout", PATIENCE - 30, status=0)
    assert result.stdout.endswith("nothing leaked\n")


def test_host_files_are_found_by_path_and_by_last_name(tmp_path):
    (tmp_path / "here" / "data").mkdir(parents=True)
    texts = {"here/a b.txt": "the plain one\n", "here/data/a b.txt": "the nested one\n", "up.txt": "the one above\n",
             "large.txt": "filler\n" * 3000 + "the end\n"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    large = tmp_path / "large.txt"
    given = [f"--file={path}" for path in ("data/a b.txt", "./a b.txt", "../up.txt", large)]
    asked = ["a b.txt", "./data/a b.txt", "../up.txt", large, "large.txt", "data/up.txt"]
    result = latchkey("run", FILES / "brought.c", *given, "--", *asked, cwd=tmp_path / "here", status=0)
    assert result.stdout.splitlines() == ["14 the plain one", "15 the nested one", "14 the one above",
                                          "21008 the end", "21008 the end", "missing"]
    assert large.read_text() == texts["large.txt"]


def at(comment):
    return f"(stuck.c:{line_of(FILES / 'stuck.c', comment)})"


@pytest.mark.parametrize("way, phrases", [
    ("pipe", ["whose writing end is still open as descriptor 4 of its own process " + at("the forgetful reader")]),
    ("locks", ["2 threads wait for each other",
               "main holds the write lock on bytes 10 to 14 of ledger " + at("the parent's lock") +
               " and waits for the exclusive flock on index " + at("the parent's wait"),
               "holds the exclusive flock on index " + at("the child's lock") +
               " and waits for the write lock on bytes 10 to 14 of ledger " + at("the child's wait")]),
    ("mutex", ["2 threads wait for each other", "main holds the exclusive flock on ledger", "holds the mutex at"]),
    ("semaphore", ["waits for a post on the semaphore /empty_slots"]),
    ("fifo", ["to open the other end of the pipe letters"]),
])
def test_deadlocks_span_processes(way, phrases):
    report = latchkey("run", FILES / "stuck.c", "--cpus", 1, "--", way, status=123).stderr
    for phrase in phrases:
        assert phrase in report


def test_the_shell_lists_file_locks():
    with Dialogue(LATCHKEY, "shell", "--cpus", "1") as shell:
        def listing_after(line):
            shell.send(line + "locks\n")
            return shell.expect(r"(?s)File locks:.*?The kernel's own")

        listing_after("file-flock-deadlock &\n")
        wait_until(lambda: len(re.findall(r"exclusive flock on .*\n +held by .*main.*\n +waiters: .*main",
                                          listing_after(""))) == 2, "both locks to have a holder and a waiter")
        shell.send("wait\n")
        shell.expect("2 threads wait for each other")
        assert "File locks: none" in listing_after("")
