"""The records that the kernel's schedule search takes and sends, as lib/abi/event.h and explore.h define them."""

from __future__ import annotations

import itertools
import re
import struct
from enum import IntEnum
from typing import Iterator, NamedTuple, Sequence

EXPLORE_VERSION = 1
NOBODY = 0xFFFF
EXPLORE_NO_RACES, EXPLORE_SPURIOUS = 1, 2
LINK_PROGRESS, LINK_RESULT, LINK_SCHEDULE, LINK_RACE = "p", "r", "s", "a"
LINK_OUTCOME, LINK_NAME, LINK_EVENTS = "o", "n", "e"

FLAG_STEP, FLAG_TRY, FLAG_TIMED, FLAG_HANDLE, FLAG_SPINLOCK, FLAG_ATOMIC, FLAG_VOLATILE = (1 << n for n in range(7))
FLAG_TIMEOUT, FLAG_SPURIOUS = 1 << 10, 1 << 11
RESULT_COMPLETE, RESULT_INTERRUPTED, RESULT_SHRINKING, RESULT_RACES_PARTIAL, RESULT_MORE_OUTCOMES = 1, 2, 4, 8, 16
RESULT_CHOSE_WAITER = 32


class Mode(IntEnum):
    SEARCH, EXHAUSTIVE, ENUMERATE, REPLAY, PAUSE, TRACE = range(6)


class Verdict(IntEnum):
    OK, RACE, EXIT, LIVELOCK, MISUSE, DEADLOCK, CRASH, ASSERTION = range(8)
    PAUSED, NEEDS_INPUT, DIVERGED, REFUSED = range(16, 20)

    @property
    def word(self) -> str:
        return self.name.lower()


FAILURES = tuple(verdict for verdict in Verdict if Verdict.OK < verdict < Verdict.PAUSED)


class Pending(IntEnum):
    READY, WOULD_BLOCK, SPINNING, TIMER, ASLEEP = range(5)


class Kind(IntEnum):
    THREAD, RUN, PREEMPT, BLOCK, WAKE, END, FAILURE, DROPPED = range(1, 9)
    START, RESUME, READ, WRITE, UPDATE, FREE, LIBRARY, SPIN, EXIT, FINISH = range(10, 20)
    LOCK, UNLOCK, READ_LOCK, WRITE_LOCK, RW_UNLOCK, SEM_WAIT, SEM_POST, SEM_VALUE = range(20, 28)
    COND_WAIT, SIGNAL, BROADCAST, BARRIER, ONCE, CREATE, JOIN, CANCEL, DESTROY, YIELD, SLEEP = range(28, 39)
    SYSCALL, IRQ_DISABLE, IRQ_RESTORE, HANDLER = range(39, 43)
    DONE, INIT, ALLOCATE, FENCE, ONCE_RAN, OUTPUT, PENDING = range(50, 57)


class Turn(NamedTuple):
    choice: int  # 2 * thread, plus 1 for a spurious wakeup
    steps: int


class Request(NamedTuple):
    mode: Mode
    options: int = 0
    seed: int = 0
    schedules: int = 0
    step_limit: int = 0
    event_limit: int = 0
    turns: Sequence[Turn] = ()

    def encode(self) -> bytes:
        words = [EXPLORE_VERSION, *self[:-1], len(self.turns), *itertools.chain(*self.turns)]
        return struct.pack(f"<{len(words)}I", *words)


class Result(NamedTuple):
    verdict: int
    flags: int
    schedules: int
    found_in: int
    cut_off: int
    step_limit: int
    outcomes: int
    steps: int
    preemptions: int
    status: int
    thread: int
    pc: int
    late_thread: int
    late_sleeper: int
    late_by: int


class Record(NamedTuple):
    """A struct event."""

    kind: int
    cpu: int
    thread: int
    flags: int
    pc: int
    object: int
    other: int
    step: int
    value: int
    before: int
    time: int


class Access(NamedTuple):
    thread: int
    kind: int
    flags: int
    pc: int
    step: int


class Race(NamedTuple):
    address: int
    earlier: Access
    later: Access
    name: bytes  # with marks


class Outcome(NamedTuple):
    schedules: int
    length: int
    turns: tuple[Turn, ...]
    start: bytes


RESULT_LAYOUT = struct.Struct("<14IQ")
RACE_LAYOUT = struct.Struct("<11I")
OUTCOME_LAYOUT = struct.Struct("<3I")
TURN_LAYOUT = struct.Struct("<2I")
RECORD_LAYOUT = struct.Struct("<BBH5I3Q")
RECORD_WORDS = RECORD_LAYOUT.size // 4
VARINT = re.compile(rb"[\x80-\xff]*[\x00-\x7f]")


def result_decode(payload: bytes) -> Result:
    result = Result._make(RESULT_LAYOUT.unpack_from(payload))
    return result._replace(verdict=Verdict(result.verdict))


def turns_decode(payload: bytes) -> tuple[Turn, ...]:
    return tuple(map(Turn._make, TURN_LAYOUT.iter_unpack(payload)))


def race_decode(payload: bytes) -> Race:
    words = RACE_LAYOUT.unpack_from(payload)
    return Race(words[0], Access._make(words[1:6]), Access._make(words[6:]), payload[RACE_LAYOUT.size:])


def outcome_decode(payload: bytes) -> Outcome:
    schedules, length, turn_count = OUTCOME_LAYOUT.unpack_from(payload)
    end = OUTCOME_LAYOUT.size + turn_count * TURN_LAYOUT.size
    return Outcome(schedules, length, turns_decode(payload[OUTCOME_LAYOUT.size:end]), payload[end:])


def difference_decode(varint: bytes) -> int:
    folded = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(varint))
    return folded >> 1 ^ -(folded & 1)


def records_decode(payload: bytes) -> Iterator[Record]:
    varints = VARINT.findall(payload)
    differences = {varint: difference_decode(varint) for varint in set(varints)}
    words = [differences[varint] for varint in varints[:len(varints) - len(varints) % RECORD_WORDS]]
    for column in range(RECORD_WORDS):
        words[column::RECORD_WORDS] = [word & 0xFFFFFFFF for word in itertools.accumulate(words[column::RECORD_WORDS])]
    return map(Record._make, RECORD_LAYOUT.iter_unpack(struct.pack(f"<{len(words)}I", *words)))
