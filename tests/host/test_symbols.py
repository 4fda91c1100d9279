"""The symbolizer names the addresses that a running program says its variables have."""
import pytest

from harness import PROGRAMS
from latchkey_tool import link
from latchkey_tool.machine import Machine
from latchkey_tool.marks import MarkRenderer
from latchkey_tool.program import program_from_sources
from latchkey_tool.session import Session
from latchkey_tool.symbols import Symbols
from latchkey_tool.workspace import Workspace

SOURCE = PROGRAMS / "host" / "variables.c"
ADDRESS_SEMAPHORE = 2


@pytest.fixture(scope="module")
def sample():
    """The program's symbols, and for each expression its address, size, instruction and frame pointer."""
    with Workspace() as workspace:
        program = program_from_sources(workspace, [str(SOURCE)])
        machine = Machine(workspace)
        machine.program_run(program)
        session = Session(machine)
        output = bytearray()
        session.handlers[link.STDOUT] = output.extend
        assert session.run() == 0
        rows = [line.split() for line in output.decode().splitlines()]
        yield Symbols(program.elf), {row[0]: [int(number, 0) for number in row[1:]] for row in rows}


def test_every_variable_gets_its_name_and_size(sample):
    symbols, rows = sample
    assert len(rows) == SOURCE.read_text().count("    NAME(")
    for name, (address, size, instruction, ebp) in rows.items():
        variable = symbols.variable(address, size) or symbols.local(address, instruction, ebp, size)
        assert (variable.name, variable.size, variable.address) == (name, size, address)


@pytest.mark.parametrize("name, spelling, encoding, volatile", [
    ("accounts[2].balance", "volatile int", "signed", True),
    ("accounts[1].history[3]", "double", "float", False),
    ("accounts[0].lock", "pthread_mutex_t", "other", False),
    ("grid[2][3][4]", "unsigned char", "unsigned", False),
    ("names[1]", "const char *", "pointer", False),
])
def test_types(sample, name, spelling, encoding, volatile):
    symbols, rows = sample
    variable = symbols.variable(rows[name][0])
    assert (variable.type, variable.encoding, variable.volatile) == (spelling, encoding, volatile)


def test_marks_become_names_even_byte_by_byte(sample):
    symbols, rows = sample
    address, _, instruction, ebp = rows["forks[2]"]
    line = SOURCE.read_text().split("\n").index("    NAME(forks[2]);") + 1
    marks = {
        f"l{instruction:x} p": f"variables.c:{line}",
        f"f{instruction:x} p": f"dine (variables.c:{line})",
        f"s{address:x},{instruction:x},{ebp:x},0 p": "forks[2]",
        f"v{rows['either.ready'][0]:x},{ADDRESS_SEMAPHORE} p": "either.ready",
        "v10 p": "plain",
        "l10 p": "plain",
        f"l{instruction:x} unknown": "plain",
    }
    report = "".join(f"<\x01{mark}\x02plain\x03>" for mark in marks).encode()
    renderer = MarkRenderer(symbols.elf, {"p": symbols.elf})
    rendered = b"".join(renderer.feed(bytes([byte])) for byte in report)
    assert rendered.decode() == "".join(f"<{name}>" for name in marks.values())
