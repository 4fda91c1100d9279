"""The make targets that people type, the set-up that they do, and the ISO under GRUB."""
import json
import os
import shutil
import subprocess

import pytest

from harness import BUILD, BUILD_SETTING, PATIENCE, ROOT, Dialogue, latchkey, make, wait_until
from latchkey_tool.machine import qemu_name
from latchkey_tool.workspace import Workspace

PROMPT = "latchkey> "
VGA_TEXT, VGA_SIZE = 0xB8000, 80 * 25 * 2
needs_grub = pytest.mark.skipif(not os.path.isdir("/usr/lib/grub/i386-pc"), reason="this host has no GRUB for PCs")


def tools_folder(tmp_path, real=(), **scripts):
    """A folder to use as the whole PATH, with some of the host's tools and some shell scripts."""
    folder = tmp_path / "bin"
    folder.mkdir()
    for name in ("env", "grep", "uname", *real):
        (folder / name).symlink_to(shutil.which(name))
    for name, script in scripts.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    return str(folder)


def packages(purpose, path, **variables):
    return subprocess.run([ROOT / "tools/make/packages.sh", purpose], env={"PATH": path, **variables}, text=True,
                          input="commands for the shell\n", capture_output=True)


def test_make_run_with_piped_commands():
    result = subprocess.run(["make", "run", BUILD_SETTING, "CPUS=1"], cwd=ROOT, input="echo piped in\n", text=True,
                            capture_output=True, timeout=PATIENCE)
    assert result.returncode == 0, result.stderr
    assert all(word in result.stdout for word in ("prodcons", "philosophers", "readwrite", "piped in\n"))


def test_make_run_survives_ctrl_c():
    with Dialogue("make", "run", BUILD_SETTING) as terminal:
        terminal.expect(PROMPT + r"\Z")
        terminal.send("cat\nagain\n")
        terminal.expect("again\n(.|\n)*again\n")
        terminal.send("\x03")
        terminal.expect(PROMPT)
        terminal.send("exit\n")
        assert terminal.finish() == 0


def test_help_lists_the_public_targets():
    text = make("help")
    assert all(f"make {target} " in text for target in ("run", "test", "selftest", "debug", "iso", "lint", "help"))


def test_missing_packages_are_installed_through_sudo(tmp_path):
    log = tmp_path / "log"
    path = tools_folder(tmp_path, id="echo 1000", sudo=f'echo sudo >>{log}; exec "$@"',
                        apt_get=f'read -r line && exit 9; echo "$@" >>{log}')
    printed = packages("run", path, NO_INSTALL="1")
    assert printed.returncode == 1 and not log.exists()
    assert "sudo apt-get install --no-install-recommends gcc-i686-linux-gnu qemu-system-x86" in printed.stderr
    installed = packages("run", path)
    assert (installed.returncode, installed.stdout) == (0, "")
    assert [line.split()[0] for line in log.read_text().splitlines()] == ["sudo", "update", "sudo", "install"]
    assert log.read_text().endswith(" gcc-i686-linux-gnu qemu-system-x86\n")


def test_without_apt_the_packages_are_named(tmp_path):
    result = packages("iso", tools_folder(tmp_path, xorriso=""))
    assert result.returncode == 1
    assert "grub-common" in result.stderr and "mtools" in result.stderr and "xorriso" not in result.stderr


@pytest.mark.parametrize("damage, cause", [
    (lambda data: data.replace((0x1BADB002).to_bytes(4, "little"), bytes(4), 1), "no multiboot header"),
    (lambda data: data[:16] + b"\3" + data[17:], "not a fixed-address i386 ELF"),
])
def test_the_multiboot_check_refuses_a_kernel_that_would_not_boot(tmp_path, damage, cause):
    kernel = tmp_path / "kernel"
    kernel.write_bytes(damage((BUILD / "latchkey.elf").read_bytes()))
    result = subprocess.run([ROOT / "tools/make/multiboot_check.sh", kernel], capture_output=True, text=True)
    assert result.returncode == 1 and cause in result.stderr


def test_compile_commands_cover_kernel_library_and_programs():
    make("compile_commands.json")
    entries = {entry["file"]: entry["arguments"] for entry in json.loads((BUILD / "compile_commands.json").read_text())}
    assert "-Ikernel" in entries["kernel/sync/semaphore.c"]
    assert all("-Ilib/libc/include" in entries[name] for name in ("lib/libc/thread/mutex.c", "user/prodcons.c"))


def test_clang_and_lld_build_a_kernel_that_runs(tmp_path):
    make("kernel", "LLVM=1", f"BUILD={tmp_path}")
    assert b"clang" in (tmp_path / "latchkey.elf").read_bytes()
    environment = {**os.environ, "LATCHKEY_KERNEL": str(tmp_path / "latchkey.elf")}
    assert "deadlock" in latchkey("run", "philosophers", "--", "--naive", env=environment, status=123).stderr


@needs_grub
def test_the_iso_serves_com1_and_vga_with_keyboard():
    make("iso")
    with Workspace() as workspace:
        for name in ("serial.in", "monitor.in"):
            os.mkfifo(workspace.path / name)
        for name in ("serial.out", "monitor.out"):
            (workspace.path / name).touch()
        (workspace.path / "cd").symlink_to(BUILD / "latchkey.iso")
        qemu = workspace.spawn([qemu_name(), "-nodefaults", "-display", "none", "-vga", "std", "-smp", "2",
                                "-no-reboot", "-cdrom", "cd", "-serial", "pipe:serial", "-monitor", "pipe:monitor"])

        def send(name, text):
            with open(workspace.path / f"{name}.in", "w") as pipe:
                pipe.write(text)

        def serial_await(text):
            wait_until(lambda: text in (workspace.path / "serial.out").read_text(errors="replace"), repr(text))

        def screen():
            dump = workspace.file_new("screen")
            send("monitor", f"pmemsave {VGA_TEXT} {VGA_SIZE} {dump.name}\n")
            wait_until(lambda: dump.exists() and dump.stat().st_size == VGA_SIZE, "the screen's dump")
            return " ".join(dump.read_bytes()[::2].decode("latin-1").split())

        serial_await(PROMPT)
        send("serial", "echo over   the wire\r")
        serial_await("over the wire")
        keys = [*"echo", "spc", "shift-k", *"eyx", "backspace", "s", "ret"]
        send("monitor", "".join(f"sendkey {key} 1\n" for key in keys))
        wait_until(lambda: f"echo Keys Keys {PROMPT.strip()}" in screen(), "the typed command's output on the screen")
        send("serial", "exit\r")
        assert qemu.wait(PATIENCE) == 0
