"""The ring-3 shell, with its input from a pipe and from a terminal."""
import re

from harness import LATCHKEY, Dialogue, latchkey

PROMPT = "latchkey> "


def replies(*lines, cpus=2):
    """Runs the lines in one boot. Returns what each one printed on standard output, and all of standard error."""
    result = latchkey("shell", "--cpus", cpus, input="".join(line + "\n" for line in lines), status=0)
    return [part.partition("\n")[2] for part in result.stdout.split(PROMPT)[1:-1]], result.stderr


def test_words_pipes_and_files():
    cases = [
        ("echo  one\ttwo  # a comment", "one two\n"),
        (r"""echo 'a  |' "b\"; \n" c\ \&d ''e '' f#g""", 'a  | b"; \\n c &d e  f#g\n'),
        ("echo crlf\r", "crlf\n"),
        ("", ""),
        ("echo a;echo b;", "a\nb\n"),
        ("echo piped|cat | cat", "piped\n"),
        ("echo old > notes; echo first >notes; echo second >> notes", ""),
        ("cat < notes", "first\nsecond\n"),
        ("echo input | cat notes - notes > copy; cat copy", "first\nsecond\ninput\nfirst\nsecond\n"),
        ("sleep 2> errors; cat errors", "usage: sleep SECONDS, from 0 to 1000000\n"),
        ("echo " + "x" * 1019 + "\r", "x" * 1019 + "\n"),
        ("echo x" + " | cat" * 15, "x\n"),
        ("quantum 7; quantum", "the quantum is 7 ms\n" * 2),
    ]
    outputs, errors = replies(*(line for line, _ in cases))
    assert outputs == [output for _, output in cases]
    assert errors == "shell: sleep ended with status 2\n"


def test_mistakes_are_named_and_run_nothing():
    cases = [
        ("echo early; echo 'open", "a quote is not closed"),
        ("echo a |", "a command is missing"),
        ("echo a && echo b", "a command is missing"),
        ("echo a >", "a file name must follow"),
        ("echo " + "x" * 1020, "longer than 1024 bytes"),
        ("echo " + "x" * 5000, "longer than 1024 bytes"),
        ("echo a\0b", "zero byte"),
        ("echo" + " x" * 128, "too many words"),
        ("echo" + "|cat" * 16, "too many commands"),
        ("nonesuch", "nonesuch: no such program.*\n.*status 127"),
        ("cat < nonesuch", "nonesuch: No such file.*\n.*status 1"),
        ("help | cat", "help is built in"),
        ("locks now", "usage: locks"),
        ("quantum 0", "'0' is not a number from 1 to 1000"),
        ("exit 256", "'256' is not a number from 0 to 255"),
        ("kill %3", "%3: No such process"),
        ("kill 30000", "30000: No such process"),
    ]
    outputs, errors = replies(*(line for line, _ in cases), "echo alive")
    assert outputs == [""] * len(cases) + ["alive\n"]
    assert re.fullmatch("".join(f".*{message}.*\n" for _, message in cases), errors), errors


def test_arguments_run_first_and_programs_share_the_input():
    result = latchkey("shell", "echo first", input="cat\nfor cat\nexit 3", status=0)
    assert result.stdout == f"{PROMPT}echo first\nfirst\n{PROMPT}cat\nfor cat\nexit 3{PROMPT}\n"
    assert "never" not in latchkey("shell", input="exit 3\necho never\n", status=3).stdout


def test_background_jobs():
    outputs, errors = replies("sleep 1000 | cat &", "jobs", "kill %1; wait", "cat &", "wait", "jobs", "echo alive")
    assert re.fullmatch(r"\[1\] started: sleep, pid \d+\n", outputs[0])
    assert outputs[1] == outputs[0].replace("started", "running")
    assert outputs[2] == "[1] done: sleep\n"
    assert "[1] done: cat\n" in outputs[3] + outputs[4]
    assert outputs[5:] == ["", "alive\n"]
    assert "sleep ended with status 137" in errors


def test_locks_shows_one_holder_for_each_lock_of_a_busy_program():
    holders = []
    with Dialogue(LATCHKEY, "shell") as terminal:
        terminal.send("philosophers --meals 1000000 &\n")
        terminal.expect("seats 5")
        while len(holders) < 60:
            terminal.send("locks\n")
            listing = terminal.expect(r"scheduler +contention \d+")
            assert holders == [] or "fork 0" in listing, "the program has ended"
            holders += re.findall(r"held by (.*)", listing)
    assert [names for names in holders if "," in names] == []


def test_too_many_background_jobs_are_refused():
    outputs, errors = replies("sleep 1000 &" * 17)
    assert outputs[0].count("started") == 16
    assert errors == "shell: at most 16 jobs can run in the background\n"


def test_a_person_at_the_terminal():
    with Dialogue(LATCHKEY, "shell") as terminal:
        def ask(line):
            terminal.send(line + "\n")
            return terminal.expect(PROMPT)

        terminal.expect(PROMPT)
        assert "selftest [PATTERN]" in ask("help")
        assert {"prodcons", "philosophers", "readwrite", "race-balance"} <= set(ask("programs").split())
        assert re.search("deadlock.*status 123", ask("philosophers --naive"), re.DOTALL)

        terminal.send("philosophers --meals 10000000 &\n")
        terminal.expect("(?s)(?=.*seats 5)(?=.*started).*" + PROMPT)
        while "philosopher#1" not in ask("threads"):
            pass
        assert "fork 4" in ask("locks")
        assert "status 137" in ask("kill %1; wait")

        terminal.send("philosophers --meals 10000000 | cat\n")
        terminal.expect("seats 5")
        terminal.send("\x03")
        assert "status 130" in terminal.expect(PROMPT)
        terminal.send("exit 5\n")
        assert terminal.finish() == 5
