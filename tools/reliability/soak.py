"""Boots the self-tests and the classic problems again and again, on a host that is kept busy."""
from __future__ import annotations

import os
import random
import re
import shlex
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from latchkey_tool.products import ROOT, products_ensure
from latchkey_tool.workspace import Workspace

CPU_COUNTS = (1, 2, 4, 8)
PATIENCE = 600  # seconds after which a boot counts as hung
PROGRESS_EVERY = 50
LINES_SHOWN = 40

# For each program, the range of each size, and its primitives.
CLASSICS = {
    "prodcons": ({"producers": (1, 6), "consumers": (1, 6), "slots": (1, 8), "items": (1, 100)},
                 ("semaphore", "condvar", "spinlock")),
    "philosophers": ({"seats": (2, 9), "meals": (1, 30)}, ("sleeplock", "semaphore", "condvar")),
    "readwrite": ({"readers": (1, 6), "writers": (1, 4), "rounds": (1, 20)},
                  ("readers-first", "writers-first", "fair", "semaphore")),
}


class Trial(NamedTuple):
    words: list[str]  # of the `latchkey` command
    stdout: str  # patterns that the whole of each stream must match
    stderr: str


def classic_choose(generator: random.Random, name: str) -> str:
    sizes, primitives = CLASSICS[name]
    options = [f"--{size} {generator.randint(*bounds)}" for size, bounds in sizes.items()]
    return " ".join([name, *options, "--primitive", generator.choice(primitives)])


def trial_choose(seed: int, number: int) -> Trial:
    """Every eight boots in a row have both kinds of trial on each number of CPUs."""
    generator = random.Random(f"{seed} {number}")
    turn, place = divmod(number, len(CPU_COUNTS))
    machine = ["--cpus", str(CPU_COUNTS[place]), "--timeout", str(PATIENCE)]
    if turn % 2 == 0:
        return Trial(["selftest", *machine, "--seed", str(generator.randrange(1000000))],
                     r"TAP version 13\n1\.\.(\d+)\n(?:(?:ok |#)[^\n]*\n)*ok \1 [^\n]*\n(?:#[^\n]*\n)*", "")
    commands = [classic_choose(generator, name) for name in CLASSICS]
    return Trial(["shell", *machine, "--quantum", str(generator.choice((1, 2, 10))), *commands, "philosophers --naive"],
                 rf"(?:.*?\n  ok: ){{{len(commands)}}}.*", r"deadlock: .*\nshell: philosophers ended with status 123\n")


def trial_run(trial: Trial) -> str | None:
    """What went wrong, or None."""
    result = subprocess.run([str(ROOT / "tools" / "latchkey"), *trial.words], stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, errors="replace")
    if (result.returncode == 0 and re.fullmatch(trial.stdout, result.stdout, re.DOTALL)
            and re.fullmatch(trial.stderr, result.stderr, re.DOTALL)):
        return None
    lines = [line for line in (result.stdout + result.stderr).splitlines() if not line.startswith("ok ")]
    return "\n".join([*lines[-LINES_SHOWN:], f"status {result.returncode}"])


def soak_report(boots: int, seed: int) -> bool:
    """Prints each failure with the command that repeats it, and returns whether there was none."""
    products_ensure()
    cores = os.cpu_count() or 1
    print(f"make soak BOOTS={boots} SEED={seed}: {cores} boots at a time, beside {cores} busy loops", flush=True)
    trials = [trial_choose(seed, number) for number in range(boots)]
    failures, began = 0, time.monotonic()
    with Workspace() as workspace, ThreadPoolExecutor(cores) as pool:
        for _ in range(cores):
            workspace.spawn(["/bin/sh", "-c", "while :; do :; done"])
        for done, (trial, failure) in enumerate(zip(trials, pool.map(trial_run, trials)), 1):
            if failure is not None:
                failures += 1
                print(f"boot {done} FAILED: tools/latchkey {shlex.join(trial.words)} </dev/null\n{failure}", flush=True)
            if done % PROGRESS_EVERY == 0 or done == boots:
                print(f"{done} boots, {failures} failed, {time.monotonic() - began:.0f} s", flush=True)
    return failures == 0
