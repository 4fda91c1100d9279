"""What the host tests share: running the `latchkey` command, with pipes or on a terminal."""
import os
import pty
import re
import select
import signal
import subprocess
import time
from pathlib import Path

from latchkey_tool.products import BUILD, ROOT, make_run

__all__ = ["BUILD", "ROOT", "LATCHKEY", "PROGRAMS", "PATIENCE", "Dialogue", "latchkey", "make", "wait_until",
           "all_cases_passed", "line_of"]

LATCHKEY = ROOT / "tools" / "latchkey"
PROGRAMS = ROOT / "tests" / "programs"
BUILD_SETTING = f"BUILD={os.path.relpath(BUILD, ROOT)}"  # for make, which cannot take a path with spaces
PATIENCE = 180  # seconds after which a test counts as hung; far beyond what a loaded host needs


def latchkey(*words, input="", status=None, timeout=PATIENCE, **run_options):
    """Runs the command and returns its CompletedProcess, checking the exit status if one is given.

    The output is text with its line ends untouched, or bytes if `input` is bytes.
    """
    binary = isinstance(input, bytes)
    result = subprocess.run([LATCHKEY, *map(str, words)], input=input if binary else input.encode(),
                            capture_output=True, timeout=timeout, **run_options)
    if not binary:
        result.stdout, result.stderr = (data.decode(errors="replace") for data in (result.stdout, result.stderr))
    assert status in (None, result.returncode), \
        f"status {result.returncode}, not {status}\n{result.stdout[-4000:]}\n{result.stderr[-4000:]}"
    return result


def make(*words):
    """Runs make in the checkout, checks that it succeeds and returns its output."""
    result = make_run(*map(str, words))
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
    return result.stdout.decode()


def all_cases_passed(source):
    """What a program made of CASE(name) entries prints when all hold."""
    cases = re.findall(r"CASE\((\w+)\)", source.read_text())
    assert cases
    return "".join(f"ok {case}\n" for case in cases)


def line_of(source, comment):
    return next(number for number, line in enumerate(source.read_text().splitlines(), 1) if comment in line)


def wait_until(condition, what):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


class Dialogue:
    """A command on a terminal of its own, as a person would use it. Use it in a `with` statement."""

    def __init__(self, *command, cwd: Path = ROOT):
        self.transcript = ""
        self._seen = 0
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            try:
                os.chdir(cwd)
                signal.signal(signal.SIGINT, signal.SIG_DFL)
                os.execvp(command[0], list(map(str, command)))
            finally:
                os._exit(127)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.pid:
            os.killpg(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)
        os.close(self.terminal)

    def _read(self, deadline):
        ready, _, _ = select.select([self.terminal], [], [], max(0, deadline - time.monotonic()))
        assert ready and time.monotonic() < deadline, f"hung after:\n{self.transcript[-4000:]}"
        try:
            data = os.read(self.terminal, 1 << 16)
        except OSError:  # how Linux says that the other end has closed
            data = b""
        self.transcript += data.decode(errors="replace").replace("\r", "")
        return bool(data)

    def send(self, keys):
        os.write(self.terminal, keys.encode())

    def expect(self, pattern):
        """Waits for a regular expression, and returns the output from the last match up to the end of this one."""
        deadline = time.monotonic() + PATIENCE
        while not (match := re.compile(pattern).search(self.transcript, self._seen)):
            assert self._read(deadline), f"ended without {pattern!r}:\n{self.transcript[-4000:]}"
        start, self._seen = self._seen, match.end()
        return self.transcript[start:self._seen]

    def finish(self):
        """Waits for the command to end, and returns its status."""
        deadline = time.monotonic() + PATIENCE
        while self._read(deadline):
            pass
        _, status = os.waitpid(self.pid, 0)
        self.pid = 0
        return os.waitstatus_to_exitcode(status)
