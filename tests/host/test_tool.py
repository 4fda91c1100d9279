"""The `latchkey` command around a run: streams, statuses, terminals, signals and cleaning up."""
import os
import random
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import LATCHKEY, PATIENCE, PROGRAMS, Dialogue, latchkey, wait_until
from latchkey_tool import VERSION
from latchkey_tool.cli import command_names

STREAMS = PROGRAMS / "host" / "streams.c"


def processes_in(folder):
    """The ids of the processes whose working folder lies below `folder`."""
    found = []
    for entry in Path("/proc").glob("[0-9]*/cwd"):
        try:
            if os.readlink(entry).startswith(f"{folder}/"):
                found.append(int(entry.parent.name))
        except OSError:
            continue
    return found


def qemu_wrapped(tmp_path, script):
    """An environment in which QEMU is this shell script."""
    wrapper = tmp_path / "qemu"
    wrapper.write_text(f"#!/bin/sh\n{script}\n")
    wrapper.chmod(0o755)
    return {**os.environ, "LATCHKEY_QEMU": str(wrapper)}


def test_help_and_version(tmp_path):
    (tmp_path / "alias").symlink_to(LATCHKEY)
    assert subprocess.check_output(["./alias", "--version"], cwd=tmp_path, text=True) == f"latchkey {VERSION}\n"
    overview = latchkey("--help", status=0).stdout
    for name in command_names():
        assert f"\n  {name} " in overview
        assert f"usage: latchkey {name}" in latchkey(name, "--help", status=0).stdout
    assert "latchkey run bank.c" in latchkey("bank.c", status=125).stderr
    assert "Did you mean prodcons" in latchkey("run", "prodcon", status=125).stderr


def test_streams_are_binary_clean_and_input_ends():
    data = bytes(range(256)) + random.Random(1).randbytes(100_000)
    result = latchkey("run", STREAMS, "--", "copy", input=data, status=42)
    assert result.stdout == data
    assert result.stderr == b"copied\n"


def test_arguments_and_environment_arrive_unchanged():
    words = ["two words", "a,b,,c", "", "\"q\" 'r'", "é%41", "--cpus", "--", "-O2", "line\nbreak", "\udcff"]
    result = latchkey("run", STREAMS, "--env", "GREETING=a=b c", "--", "echo", *words, input=b"", status=42)
    assert result.stdout == os.fsencode("".join(f"[{word}]" for word in words) + "a=b c")


def test_files_are_brought_in(tmp_path):
    files = {"in, é 100%.txt": b"first\n", "empty": b"", "data/numbers": bytes(range(256))}
    (tmp_path / "data").mkdir()
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    options = [f"--file={name}" for name in files]
    result = latchkey("run", STREAMS, *options, "--", "file", *files, input=b"", cwd=tmp_path, status=42)
    assert result.stdout == b"".join(files.values())


def test_parallel_runs_do_not_collide():
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda n: latchkey("run", STREAMS, "--", "copy", input=f"run {n}", status=42), range(4))
    assert [result.stdout for result in results] == [f"run {n}" for n in range(4)]


def test_a_reader_that_leaves_ends_the_run_as_on_linux():
    with subprocess.Popen([LATCHKEY, "run", STREAMS, "--", "flood"], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as tool:
        assert tool.stdout.readline() == b"again\n"
        tool.stdout.close()
        assert tool.wait(PATIENCE) == 128 + signal.SIGPIPE
        assert tool.stderr.read() == b""


def test_closed_streams():
    script = '"$0" run "$1" -- copy <&- >&- 2>&-'
    assert subprocess.run(["sh", "-c", script, LATCHKEY, STREAMS], timeout=PATIENCE).returncode == 42


def test_a_terminal_shows_the_prompt_before_it_reads():
    with Dialogue(LATCHKEY, "run", STREAMS, "--", "ask") as dialogue:
        dialogue.expect(r"terminal 1, number\? ")
        dialogue.send("29\x7f1\n")
        dialogue.expect("twice that is 42\n")
        dialogue.send("\x04")
        assert dialogue.finish() == 42


def test_ctrl_c_shows_the_threads():
    with Dialogue(LATCHKEY, "run", STREAMS, "--", "spin") as dialogue:
        dialogue.expect("spinning")
        dialogue.send("\x03")
        assert dialogue.finish() == 130
        assert "main" in dialogue.transcript and "streams.c:" in dialogue.transcript


def test_timeout_shows_the_threads(c_file):
    result = latchkey("run", c_file("int main(void) { for (;;); }"), "--timeout", 0.3, status=124)
    assert "main" in result.stderr


@pytest.mark.skipif(not os.path.exists("/proc/self/cwd"), reason="finds QEMU through /proc")
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_nothing_is_left_when_the_tool_is_killed(tmp_path, number):
    with subprocess.Popen([LATCHKEY, "run", STREAMS, "--", "spin"], stdout=subprocess.PIPE,
                          env={**os.environ, "TMPDIR": str(tmp_path)}) as tool:
        assert tool.stdout.readline() == b"spinning\n"
        assert processes_in(tmp_path)
        tool.send_signal(number)
    wait_until(lambda: not processes_in(tmp_path) and not any(tmp_path.iterdir()), "QEMU and its folder to go")


def test_a_missing_cpu_is_noticed(tmp_path):
    environment = qemu_wrapped(tmp_path, 'exec qemu-system-i386 "$@" -smp 1')
    assert "only 1 of 2 CPUs" in latchkey("run", "prodcons", env=environment, status=125).stderr


def test_qemus_own_complaint_is_shown(tmp_path):
    environment = qemu_wrapped(tmp_path, "echo no such accelerator >&2; exit 1")
    assert "no such accelerator" in latchkey("run", "prodcons", env=environment, status=125).stderr


def test_doctor():
    assert "Latchkey is ready" in latchkey("doctor", status=0).stdout
    result = latchkey("doctor", env={**os.environ, "LATCHKEY_QEMU": "no-such-qemu"}, status=125)
    assert "FAILED   qemu      no-such-qemu is not installed" in result.stdout
