"""Packs a schedule into one shell word, and unpacks it. docs/formats.md gives the format."""

from __future__ import annotations

import base64
import itertools
import re
import zlib
from typing import Iterator, NamedTuple

from .errors import ToolError
from .protocol import FAILURES, Turn, Verdict

VERSION = 1
ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"  # Crockford's: no i, l, o or u to misread
STANDARD_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
LOOKALIKES = str.maketrans("ilo", "110")
CHECK_LENGTH = 4
TEXT_LIMIT = 4 << 20  # what a deflated token may grow to
CHOICE_LIMIT = 2 * 0xFFFF
NUMBER_LIMIT = 1 << 32
OPTION_BITS = 2
OPTIONAL_FIELDS = ("arguments", "flags", "input", "memory")  # each has a bit above the options, set if it is not 0
NUMBER = re.compile(f"[{ALPHABET[16:]}]{{0,7}}[{ALPHABET[:16]}]")


class Token(NamedTuple):
    """`sources`, `arguments`, `flags` and `input` are fingerprints; 0 stands for none."""

    options: int
    verdict: Verdict
    step_limit: int
    sources: int
    turns: tuple[Turn, ...]
    arguments: int = 0
    flags: int = 0
    input: int = 0
    memory: int = 0  # in MB, if it is not the default


def number_encode(number: int) -> str:
    digits = [int(digit, 16) for digit in f"{number:x}"]
    return "".join(ALPHABET[16 + digit] for digit in digits[:-1]) + ALPHABET[digits[-1]]


def numbers_decode(text: str) -> Iterator[int]:
    words = NUMBER.findall(text)
    if sum(map(len, words)) != len(text):
        raise ValueError("not a list of numbers")
    for word in words:
        yield int("".join(f"{ALPHABET.index(letter) % 16:x}" for letter in word), 16)


def check_letters(text: str) -> str:
    checksum = zlib.crc32(text.encode())
    return "".join(ALPHABET[checksum >> 5 * place & 31] for place in range(CHECK_LENGTH))


def text_deflate(text: str) -> str:
    deflater = zlib.compressobj(9, wbits=-15)
    packed = base64.b32encode(deflater.compress(text.encode()) + deflater.flush()).decode().rstrip("=")
    return packed.translate(str.maketrans(STANDARD_ALPHABET, ALPHABET))


def text_inflate(text: str) -> str:
    standard = text.translate(str.maketrans(ALPHABET, STANDARD_ALPHABET))
    inflater = zlib.decompressobj(wbits=-15)
    plain = inflater.decompress(base64.b32decode(standard + "=" * (-len(standard) % 8)), TEXT_LIMIT)
    if not inflater.eof or inflater.unused_data:
        raise ValueError("not one whole deflate stream")
    return plain.decode("ascii")


def token_encode(token: Token) -> str:
    optional = [getattr(token, name) for name in OPTIONAL_FIELDS]
    header = token.options | sum(1 << OPTION_BITS + index for index, value in enumerate(optional) if value)
    zeros = len(str(token.step_limit)) - len(str(token.step_limit).rstrip("0") or "0")
    numbers = [header, token.verdict, token.step_limit // 10**zeros, zeros, token.sources, *filter(None, optional)]
    previous = 0
    for turn in token.turns:
        # Differences, so that a crowd of threads that go one after another deflates to almost nothing.
        change = turn.choice - previous
        numbers += [2 * change if change >= 0 else -2 * change - 1, turn.steps]
        previous = turn.choice
    body = "".join(map(number_encode, numbers))
    text = min(f"{VERSION}-{body}", f"{VERSION}z-{text_deflate(body)}", key=len)
    return text + check_letters(text)


def fields_decode(numbers: Iterator[int]) -> Token:
    header, verdict, digits, zeros, sources = itertools.islice(numbers, 5)
    if header >> OPTION_BITS + len(OPTIONAL_FIELDS) or zeros > 9 or digits * 10**zeros >= NUMBER_LIMIT:
        raise ValueError("header out of range")
    optional = {name: next(numbers) for index, name in enumerate(OPTIONAL_FIELDS) if header >> OPTION_BITS + index & 1}
    if not 32 <= optional.get("memory", 32) <= 1024 or verdict not in (Verdict.OK, *FAILURES):
        raise ValueError("field out of range")
    turns = []
    choice = 0
    for change in numbers:
        choice += -(change + 1) // 2 if change & 1 else change // 2
        turns.append(Turn(choice, next(numbers)))
        if not 0 <= choice < CHOICE_LIMIT or turns[-1].steps == 0:
            raise ValueError("turn out of range")
    return Token(header % (1 << OPTION_BITS), Verdict(verdict), digits * 10**zeros, sources, tuple(turns), **optional)


def token_decode(word: str) -> Token:
    shown = ascii(word if len(word) <= 60 else f"{word[:57]}...")
    parts = re.fullmatch(r"([1-9][0-9]{0,3})(z?)-(.*)", word.strip().lower().translate(LOOKALIKES), re.S)
    if not parts or word.endswith(".c"):
        raise ToolError(f"{shown} is not a token. A token starts with `{VERSION}-` or `{VERSION}z-` and comes before "
                        "the program; `latchkey explore` and `latchkey step` print one.")
    if int(parts[1]) != VERSION:
        raise ToolError(f"the token {shown} has format version {parts[1]}, and this Latchkey reads version {VERSION}. "
                        "It is mistyped, or it needs a newer Latchkey.")
    text, check = parts[0][:-CHECK_LENGTH], parts[0][-CHECK_LENGTH:]
    if not set(parts[3]) <= set(ALPHABET) or check != check_letters(text):
        raise ToolError(f"the token {shown} is mistyped or cut short: its checksum does not match")
    body = parts[3][:-CHECK_LENGTH]
    try:
        return fields_decode(numbers_decode(text_inflate(body) if parts[2] else body))
    except (ValueError, StopIteration, zlib.error):
        raise ToolError(f"the token {shown} is damaged: it does not describe a schedule") from None
