"""Seeded malformed input for what the kernel parses (ELF files, its command line, modules), and for the link."""
import argparse
import errno
import random
import re
import signal
import struct

import pytest
from harness import PATIENCE, PROGRAMS

from latchkey_tool import protocol
from latchkey_tool.commands import explore
from latchkey_tool.errors import ToolError
from latchkey_tool.findings import Findings
from latchkey_tool.link import frame_encode
from latchkey_tool.machine import Machine
from latchkey_tool.program import program_builtin, program_from_sources
from latchkey_tool.protocol import Mode, Request, Turn
from latchkey_tool.recording import Recording
from latchkey_tool.session import Session
from latchkey_tool.subject import Subject
from latchkey_tool.terminal import style_detect
from reliability.boot import Boot

USER_START, USER_END, PAGE = 0x40000000, 0xF0000000, 4096
EDGES = [0, 1, PAGE, 0xFFFF, 0x100000, USER_START, USER_END - (8 << 20), USER_END, 1 << 31, 1 << 32]
SEGMENTS, SECTIONS, SYMBOLS, NAMES, TABLES_END = 52, 116, 196, 212, 220  # offsets in the file that `elf` makes


def elf(entry=USER_START, machine=3, text=USER_START, data=USER_START + PAGE, data_offset=PAGE, data_size=3 * PAGE,
        data_type=1):
    """A program whose one function, `start`, is an illegal instruction: the report of that reads its symbols."""
    tables = b"".join([
        struct.pack("<16s2H5I6H", b"\x7fELF\1\1\1", 2, machine, 1, entry, SEGMENTS, SECTIONS, 0, 52, 32, 2, 40, 2, 0),
        struct.pack("<8I", 1, PAGE, text, 0, PAGE, PAGE, 5, PAGE),
        struct.pack("<8I", data_type, data_offset, data, 0, 16, data_size, 6, PAGE),
        struct.pack("<10I", 0, 2, 0, 0, SYMBOLS, 16, 1, 0, 4, 16),
        struct.pack("<10I", 0, 3, 0, 0, NAMES, 8, 0, 0, 1, 0),
        struct.pack("<3I2BH", 1, USER_START, PAGE, 2, 0, 1), b"\0start\0\0"])
    return tables.ljust(PAGE, b"\0") + b"\x0f\x0b" * (PAGE // 2)


def elf_with_endless_symbols():
    count = 0xFFFF
    table = struct.pack("<10I", 0, 2, 0, 0, 2 * PAGE, 40 * count, 0, 0, 4, 16)
    image = bytearray(elf() + elf()[SECTIONS + 40:SYMBOLS] + table * (count - 1))
    struct.pack_into("<I", image, 32, 2 * PAGE)
    struct.pack_into("<H", image, 48, count)
    return bytes(image)


def damaged(generator, data, end=None):
    """A copy with a few words replaced by awkward numbers, a bit flipped, or its tail cut off."""
    copy, end = bytearray(data), min(end or len(data), len(data))
    for _ in range(generator.randint(1, 2) if end >= 4 else 0):
        if generator.random() < 0.3:
            copy[generator.randrange(end)] ^= 1 << generator.randrange(8)
        else:
            number = generator.choice(EDGES) + generator.randint(-1, 1)
            struct.pack_into("<I", copy, generator.randrange(end // 4) * 4, number % 2**32)
    return bytes(copy[:generator.randrange(len(copy) + 1)] if generator.random() < 0.1 else copy)


def test_elf_files(workspace):
    generator = random.Random(1)
    refused = {
        "empty": b"", "text": b"#!/bin/sh\n" * 20, "cut": elf()[:PAGE + 9], "x86-64": elf(machine=62),
        "dynamic": elf(data_type=3), "in-kernel": elf(entry=0x100000, text=0x100000), "no-entry": elf(entry=0),
        "overlap": elf(data=USER_START), "on-stack": elf(data=USER_END - PAGE), "wraps": elf(data_size=2**32 - 1),
        "offset-wraps": elf(data_offset=2**32 - 8), "shrinks": elf(data_size=8)}
    files = {"sound": elf(), "endless": elf_with_endless_symbols(), **refused,
             **{f"seeded{number}": damaged(generator, elf(), TABLES_END) for number in range(300)}}
    machine = Machine(workspace, cpus=1, memory=32)
    program = program_from_sources(workspace, [str(PROGRAMS / "reliability" / "exec_each.c")])
    machine.program_run(program, argparse.Namespace(arguments=list(files), env=(), file=()))
    for name, content in files.items():
        machine.module_add("program", name, content)
    boot = Boot(machine, PATIENCE)
    assert boot.status == 0, boot.account()

    statuses = {name: int(status) for name, status in re.findall(r"^(\S+) (-?\d+)$", boot.output, re.M)}
    assert list(statuses) == list(files)
    assert statuses["sound"] == statuses["endless"] == -signal.SIGILL and b" sound\x02start+0x0" in boot.report
    assert {name: statuses[name] for name in refused} == dict.fromkeys(refused, errno.ENOEXEC)
    assert set(statuses.values()) <= {errno.ENOEXEC, errno.ENOMEM, -signal.SIGILL, -signal.SIGSEGV}
    assert 50 < list(statuses.values()).count(errno.ENOEXEC) < 250


def echo_machine(workspace, *words, **data):
    machine = Machine(workspace, cpus=1, memory=32)
    machine.program_run(program_builtin("echo"))
    machine.words += words
    for name, content in data.items():
        machine.module_add("data", name, content)
    return machine


def refusal(machine):
    """The kernel's one line, or None if it had nothing to say against the input."""
    boot = Boot(machine, PATIENCE)
    if boot.status != 125 or not boot.report:
        assert boot.status in (0, 125) and not boot.report, boot.account()
        return None
    assert re.fullmatch(rb"latchkey: .*\n", boot.report), boot.account()
    return boot.report.decode(errors="replace")


@pytest.mark.parametrize("word, message", [
    ("quantum=18446744073709551617", "quantum must be a number from 1 to 1000"),
    ("tty=-1", "tty must be a number from 0 to 7"),
    ("run=%s%n", "no program named %s%n"),
    ("x" * 1024, "the command line is longer than 1023 bytes"),
], ids=lambda value: value[:12])
def test_command_line(workspace, word, message):
    assert message in refusal(echo_machine(workspace, word))


def nonsense(generator):
    return "".join(generator.choices(["=", "%", "%0", "%00", "%2F", "/", "..", "0", "9" * 10, "-", "é", "\t", "\1"],
                                     k=generator.randrange(4)))


def test_seeded_command_lines(workspace):
    generator = random.Random(1)
    for key in ("quantum", "watchdog", "deny", "run"):
        junk = [nonsense(generator) for _ in range(30)]
        assert re.search(f"{key} must be|no program named",
                         refusal(echo_machine(workspace, *junk, f"{key}=x{nonsense(generator)}")))


def modules_given(workspace, strings):
    machine = Machine(workspace, cpus=1, memory=32)
    (workspace.path / "module").write_bytes(b"no ELF file")
    machine.qemu_options += ["-initrd", ",".join(f"module {string}" for string in strings)]
    return machine


@pytest.mark.parametrize("strings, message", [
    (["programs=shell"], "has no word program=NAME"),
    (["data=x"] * 513, "more than 512 modules"),
    ([f"file={'x' * 900}"] * 40, "longer than 32 KB"),
    (["file=a", "file=a/b"], "cannot make the file a/b"),
    (["program=%73hell", "data=args"], "data=args must end in a NUL"),
], ids=lambda value: value[:12] if isinstance(value, str) else "")
def test_module_strings(workspace, strings, message):
    assert message in refusal(modules_given(workspace, strings))


def test_seeded_module_strings(workspace):
    generator = random.Random(1)
    names = [f"{generator.choice(['program', 'data'])}={nonsense(generator)}" for _ in range(300)]
    assert "cannot start shell: it is not a static" in refusal(modules_given(workspace, [*names, "program=shell"]))
    assert "cannot make the file" in refusal(modules_given(workspace, [f"file={nonsense(generator)}" for _ in names]))


def test_explore_requests(workspace):
    generator = random.Random(1)
    sound = Request(Mode.REPLAY, turns=[Turn(0, 1), Turn(0, 1)]).encode()
    assert refusal(echo_machine(workspace, explore=sound)) is None
    assert "too short" in refusal(echo_machine(workspace, explore=sound[:31]))
    assert "malformed" in refusal(echo_machine(workspace, explore=sound + b"\0"))
    answers = [refusal(echo_machine(workspace, explore=damaged(generator, sound))) for _ in range(10)]
    assert None in answers and any(answers)


def test_damaged_frames_are_read_or_refused(workspace):
    parser = argparse.ArgumentParser()
    explore.configure(parser)
    subject = Subject(workspace, parser.parse_args(["phil-naive"]))
    session, frames = Session(subject.machine(Request(Mode.SEARCH))), []
    Recording(session)
    for kind in session.handlers:
        session.handlers[kind] = (lambda payload, kind=kind, handler=session.handlers[kind]:
                                  frames.append((kind, payload)) or handler(payload))
    assert session.run() == 1 and protocol.LINK_EVENTS in dict(frames)

    generator, outcomes = random.Random(1), set()
    for _ in range(150):
        victim = generator.choice([index for index, (kind, _) in enumerate(frames) if kind != "R" or index % 8 == 0])
        again = Session(session.machine)
        again.marks = session.marks
        recording = Recording(again)
        try:
            again.receive(b"".join(frame_encode(kind, damaged(generator, payload) if index == victim else payload)
                                   for index, (kind, payload) in enumerate(frames)))
            assert list(Findings(subject, recording, 0).lines(style_detect(), ""))
            outcomes.add("read")
        except ToolError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
