"""`latchkey step`, with piped choices and on a terminal."""
import json
import re

from harness import LATCHKEY, PROGRAMS, Dialogue, latchkey

BANK = PROGRAMS / "views" / "bank.c"


def test_a_script_with_an_undo_builds_the_deadlock_and_its_token_replays():
    script = "main*  # until it joins\n1*, u\nteller#1+ 2+\n1 2\n"
    result = latchkey("step", BANK, input=script, status=1)
    assert re.search(r"2 +teller#2 +lock accounts\[0\].lock \(will block\) +bank.c:\d+ +pthread_mutex", result.stdout)
    assert "accounts[1].lock: held by teller#2; queue: teller#1" in result.stdout
    ending = result.stdout[result.stdout.index("the schedule"):]
    assert "deadlock: 2 threads wait for each other" in ending
    assert latchkey("replay", re.search(r"replay (\S+)", ending)[1], BANK, status=1).stdout == ending


def test_a_script_and_a_token_as_windows_saves_them(tmp_path):
    script = "main*  # café\r\n1+ 2+\r\n1 2\r\n".encode("utf-16")
    stepped = json.loads(latchkey("step", BANK, "--json", input=script, status=1).stdout)
    (tmp_path / "token").write_text(f"{stepped['token'][:9]}\r\n{stepped['token'][9:]}\r\n", encoding="utf-16")
    replayed = json.loads(latchkey("replay", f"@{tmp_path}/token", BANK, "--json", status=1).stdout)
    assert (replayed["verdict"], replayed["token"]) == ("deadlock", stepped["token"])


def test_a_choice_that_cannot_be_taken_stops_the_script_but_keeps_a_token():
    result = latchkey("step", BANK, "--json", input="0* 0 1", status=125)
    assert "choice 2, `0`: main is asleep" in result.stderr
    data = json.loads(result.stdout)
    assert (data["verdict"], data["stdout"]) == ("ok", "100 100\n") and data["token"]


def test_on_a_terminal_mistakes_cost_nothing_and_ctrl_c_gives_a_token():
    with Dialogue(LATCHKEY, "step", BANK) as terminal:
        terminal.expect("step 1> ")
        for keys, answer in (("u", "nothing to undo"), ("7", "not a thread"), ("0!", "--spurious"), ("0", "step 2> "),
                             ("", "(?s)creates teller#1.*step 3> "), ("u", "step 2> ")):
            terminal.send(keys + "\n")
            terminal.expect(answer)
        terminal.send("\x03")
        terminal.expect(r"ran on by itself after step 1; see it again with: \S+ replay 1-")
        assert terminal.finish() == 0
