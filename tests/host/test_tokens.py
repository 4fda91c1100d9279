"""Tokens: they come back as they went in, old ones still open, and damaged ones are refused."""
import random
import re
import shlex
import subprocess

import pytest

from harness import latchkey
from latchkey_tool import tokens
from latchkey_tool.errors import ToolError
from latchkey_tool.protocol import FAILURES, Turn, Verdict
from latchkey_tool.subject import shell_word, sources_fingerprint
from latchkey_tool.tokens import Token, check_letters, token_decode, token_encode

SMALL = Token(1, Verdict.DEADLOCK, 100_000, 0xABCDEF, (Turn(0, 3), Turn(2, 2), Turn(4, 3), Turn(2, 1)))
CROWD = Token(2, Verdict.ASSERTION, 12_345, 7, tuple(Turn(2 * thread, 4) for thread in range(100)), 1, 2, 3, 512)
VERSION_1 = {"1-1515tvwxyf034243318jra": SMALL, "1z-sd73bktesyv38c1q6gscwjhq60r1j7g0006dq0": CROWD}


def token_random(chance):
    turns = [Turn(chance.randrange(chance.choice((6, 2000))), chance.randint(1, chance.choice((5, 2**32 - 1))))
             for _ in range(chance.choice((0, 1, 5, 300)))]
    optional = [chance.choice((0, chance.getrandbits(20))) for _ in range(3)]
    return Token(chance.randrange(4), chance.choice((Verdict.OK, *FAILURES)), chance.choice((0, 7, 10**9, 2**32 - 1)),
                 chance.getrandbits(24), tuple(turns), *optional, chance.choice((0, 32, 1024)))


def mutate(chance, word):
    at = chance.randrange(len(word))
    letter = chance.choice(tokens.ALPHABET + "-_ \n\0é٣$")
    return chance.choice((word[:at] + letter + word[at + 1:], word[:at] + letter + word[at:], word[:at],
                          word[:at] + word[at + 1:], word[:at] + word[at:at + 2][::-1] + word[at + 2:]))


def test_round_trip_as_one_shell_word():
    chance = random.Random(1)
    for token in (token_random(chance) for _ in range(300)):
        word = token_encode(token)
        assert shlex.quote(word) == word and token_decode(word) == token


def test_classroom_tokens_are_short():
    assert len(token_encode(SMALL)) <= 24 and len(token_encode(CROWD)) <= 64


@pytest.mark.parametrize("word", VERSION_1)
def test_version_1_still_opens_however_it_is_copied_from_a_slide(word):
    assert token_decode(word) == token_decode(word.upper().replace("0", "O").replace("1", "l")) == VERSION_1[word]


def test_every_typo_is_refused():
    chance = random.Random(2)
    for word in VERSION_1:
        for typo in {mutate(chance, word) for _ in range(3000)}:
            if typo.strip() != word:
                with pytest.raises(ToolError, match="token"):
                    token_decode(typo)


def test_nonsense_with_a_right_checksum_is_refused_or_in_range():
    chance = random.Random(3)
    refused = 0
    for _ in range(4000):
        text = mutate(chance, chance.choice(list(VERSION_1))[:-tokens.CHECK_LENGTH])
        try:
            token = token_decode(text + check_letters(text))
        except ToolError:
            refused += 1
        else:
            assert all(0 <= turn.choice < tokens.CHOICE_LIMIT and 0 < turn.steps < 2**32 for turn in token.turns)
    assert 1000 < refused < 4000


def test_a_token_cannot_inflate_without_bound():
    text = "1z-" + tokens.text_deflate("00001" + "01" * tokens.TEXT_LIMIT)
    with pytest.raises(ToolError, match="damaged"):
        token_decode(text + check_letters(text))


@pytest.mark.parametrize("word, message", [
    ("banana", "is not a token"), ("bank.c", "comes before the program"), ("1-9f3k2", "mistyped or cut short"),
    ("2-9f3k2aaaa", "needs a newer Latchkey"), ("\x1b[2J", r"\\x1b\[2J. is not a token")])
def test_the_token_is_refused_before_the_program_is_looked_at(word, message):
    assert re.search(message, latchkey("replay", word, "missing.c", status=125).stderr)


def test_fingerprint_follows_the_text_and_not_how_it_is_saved(tmp_path):
    def of(folder, main, header="int n;\n", encoding="utf-8"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / f"{folder}.c").write_bytes(main.encode(encoding))
        (tmp_path / folder / "n.h").write_bytes(header.encode(encoding))
        return sources_fingerprint([str(tmp_path / folder / f"{folder}.c")], [])

    main = '#include "n.h"\n/* é */\nint main(void) { return n; }\n'
    same = {of("a", main), of("b", main.replace("\n", "\r\n")), of("c", main.strip(), encoding="utf-16"),
            of("d", main, encoding="latin-1"), of("e", main, encoding="utf-8-sig")}
    assert same == {0x46a3fc}  # version 1's value, which no release may change
    assert not same & {of("f", main.replace("return n", "return -n")), of("g", main, header="int n = 1;\n")}


def test_quoted_words_reach_the_command_unchanged():
    words = ["a b", "it's", '"$HOME" `id`', "", "two\nlines\x1b", "é*", "back\\slash\t'"]
    line = " ".join(map(shell_word, words))
    assert line.isprintable()
    assert subprocess.check_output(["bash", "-c", f"printf '%s\\0' {line}"], text=True).split("\0")[:-1] == words
