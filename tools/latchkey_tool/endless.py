"""Finds a program's `while (1)` loops in its machine code, so that the search can tell them from waits in vain."""
from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path
from typing import Iterable

from .products import tool_output, toolchain
from .symbols import Symbols

INSTRUCTION = re.compile(r"^(\w+):\t(?:(?:repz|notrack) )?(\w+) *(?:(\w+) <([^>+]*))?.*$", re.M)
LEAVES = re.compile(r"(__libc_|__watched_)?(_?exit|_Exit|pthread_exit|thrd_exit|(sig)?longjmp)")
FAILS = re.compile(r"(__libc_)?(__assert_fail|abort)")
OUTSIDE = 0  # where a return leads, and anything else that ends a loop for good

Graph = dict[int, list[int]]


def flow_read(elf: Path) -> tuple[Graph, dict[int, int]]:
    """Which instructions can follow each of the program's own, and the return address of each call."""
    start = Symbols(elf).address("__library_end")
    rows = INSTRUCTION.findall(tool_output([toolchain("objdump"), "--disassemble", "--no-show-raw-insn",
                                            f"--start-address={start}", str(elf)]))
    addresses = [int(row[0], 16) for row in rows]
    flow: Graph = defaultdict(list)
    returns = {}
    for here, following, (_, operation, target, name) in zip(addresses, [*addresses[1:], OUTSIDE], rows):
        if operation == "ret" or (operation == "call" and LEAVES.fullmatch(name)):
            flow[here] = [OUTSIDE]
        elif operation.startswith("j"):
            flow[here] = [int(target, 16) if target else OUTSIDE, *([] if operation == "jmp" else [following])]
        elif not (operation == "call" and FAILS.fullmatch(name)):
            flow[here] = [following]
            if operation == "call":
                returns[here] = following
    return flow, returns


def reached(graph: Graph, starts: Iterable[int], avoided: Iterable[int] = ()) -> set[int]:
    """All that one move or more leads to."""
    found: set[int] = set()
    barred, pending = set(avoided), list(starts)
    while pending:
        for successor in graph[pending.pop()]:
            if successor not in found and successor not in barred:
                found.add(successor)
                pending.append(successor)
    return found


def endless_calls(elf: Path) -> list[int]:
    """The return addresses of the calls that stand in a loop with no way out, and in no loop inside that one."""
    flow, returns = flow_read(elf)
    back: Graph = defaultdict(list)
    for here, successors in flow.items():
        for successor in successors:
            back[successor].append(here)
    settled = reached(back, [OUTSIDE])
    calls = []
    for address in returns:
        if address in settled:
            continue
        ahead = reached(flow, [address])
        loop = ahead & reached(back, [address])
        settled |= loop
        if not loop or any(place in reached(flow, [place]) for place in ahead - loop):
            continue
        entries = [place for place in loop if not loop.issuperset(back[place])]
        calls += [returns[call] for call in loop.intersection(returns) if call not in reached(flow, [call], entries)]
    return calls
