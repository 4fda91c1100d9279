"""Installing: under a prefix and as a Debian package, with the manual page and bash's completion."""
import gzip
import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from harness import BUILD, PATIENCE, ROOT, latchkey
from install.completion import completion_text
from install.layout import prefix_clear, prefix_fill
from install.manual import manual_text
from install.parsers import commands_all
from latchkey_tool.errors import ToolError

RACE = """
#include <pthread.h>
#include <stdio.h>
#include <sys/ioctl.h>
int count;
void *add(void *unused) { count++; return unused; }
int main(void) {
    pthread_t first, second;
    pthread_create(&first, NULL, add, NULL);
    pthread_create(&second, NULL, add, NULL);
    pthread_join(first, NULL);
    pthread_join(second, NULL);
    printf("counted %d\\n", count > 0);
}
"""
SOURCE_LOOKUP = """
from latchkey_tool.products import KERNEL
from latchkey_tool.symbols import Symbols
kernel = Symbols(KERNEL)
print(kernel.location(kernel.address("semaphore_post")).path)
"""
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("LATCHKEY_BUILD", "MAKEFLAGS", "MAKELEVEL", "PYTHONPATH", "PREFIX", "DESTDIR")
               and not name.startswith("GIT_")}


def output_of(*command, status=0, **options):
    result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            text=True, env={**ENVIRONMENT, "NO_INSTALL": "1"}, timeout=PATIENCE, **options)
    assert result.returncode == status, result.stdout[-4000:]
    return result.stdout


def clone_make(folder):
    """Clones the sources as they are now, committed or not, and saves a build by taking over the one that is there."""
    origin, clone = folder / "origin.git", folder / "a clone"
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false",
           f"--git-dir={origin}"]
    output_of("git", "init", "--quiet", "--bare", origin)
    output_of(*git, f"--work-tree={ROOT}", "add", ".", cwd=ROOT)
    output_of(*git, f"--work-tree={ROOT}", "commit", "--quiet", "--no-verify", "--message=Everything", cwd=ROOT)
    output_of("git", "clone", "--quiet", origin.as_uri(), clone)
    for path in clone.rglob("*"):
        os.utime(path, (0, 0))
    shutil.copytree(BUILD, clone / "build", symlinks=True, ignore=shutil.ignore_patterns("lint", "mypy", "bench"))
    return clone


def files_of(folder):
    return {path: (path.lstat().st_size, path.lstat().st_mtime_ns) for path in folder.rglob("*") if not path.is_dir()}


def copy_check(prefix, work, build_places):
    """Uses an installed copy for everything. Permissions do not bind root, so it also looks for changed files."""
    before = files_of(prefix)
    for path in before:
        content = os.fsencode(os.readlink(path)) if path.is_symlink() else path.read_bytes()
        assert [place for place in build_places if os.fsencode(f"{place}/") in content] == [], path
        assert path.stat().st_mode & 0o004 and prefix in path.resolve().parents, path
    output_of("chmod", "-R", "a-w", prefix)
    home = prefix / "lib" / "latchkey"

    def command(*words, status=0):
        return output_of(prefix / "bin" / "latchkey", *words, status=status, cwd=work)

    try:
        work.mkdir()
        (work / "race.c").write_text(RACE)
        assert command("run", "race.c") == "counted 1\n"
        assert json.loads(command("explore", "race.c", "--json", status=1))["verdict"] == "race"
        lesson = (home / "user" / "lessons" / "race-cash.c").read_text()
        assert lesson in command("lessons", "race-cash")

        command("run", "sem-order", "--cpus", "1", "--html", "page.html")
        assert "sem_wait(" in (work / "page.html").read_text()

        assert output_of(sys.executable, "-c", SOURCE_LOOKUP, cwd=home / "tools") == f"{home}/kernel/sync/semaphore.c\n"

        session = command("debug", "race.c", "--batch", "--ex", "list pthread_join", "--ex", "info source",
                          "--ex", "list semaphore_post", "--ex", "info source")
        assert f"Located in {home}/lib/libc/thread/join.c" in session
        assert f"Located in {home}/kernel/sync/semaphore.c" in session

        command("lab", "start", "semaphore", "lab")
        command("lab", "check", "lab", "--only", "counting", status=1)
        shutil.copy(ROOT / "tests" / "labs" / "solutions" / "semaphore.c", work / "lab")
        command("lab", "check", "lab", "--only", "counting")
        # The package's bytecode is made when it is configured, which an unpacked one never was.
        assert {path: state for path, state in files_of(prefix).items()
                if path in before or path.suffix != ".pyc"} == before
    finally:
        output_of("chmod", "-R", "u+w", prefix)


def package_check(package, folder):
    """Returns the unpacked /usr."""
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert {"python3", "qemu-system-x86", "gcc-i686-linux-gnu", "gdb"} <= set(re.split(r"[\s,|]+", depends))
    assert set(re.findall(r"^\S+ (\S+)", output_of("dpkg-deb", "--contents", package), re.M)) == {"root/root"}
    output_of("dpkg-deb", "--raw-extract", package, folder)
    output_of("md5sum", "--check", "--quiet", "DEBIAN/md5sums", cwd=folder)
    assert gzip.decompress((folder / "usr/share/man/man1/latchkey.1.gz").read_bytes()).decode() == manual_text()
    return folder / "usr"


def test_both_kinds_of_installed_copy_work_without_the_checkout(tmp_path):
    clone, stage = clone_make(tmp_path), tmp_path / "it's staged"
    place = ("PREFIX=/opt/my tools", f"DESTDIR={stage}")
    stale = stage / "opt/my tools/lib/latchkey/from an earlier version"
    stale.parent.mkdir(parents=True)
    stale.touch()
    stale.with_name("INSTALLED").touch()
    output_of("make", "install", *place, cwd=clone, umask=0o077)
    assert not stale.exists()
    can_pack = shutil.which("dpkg-deb") and "BINUTILS=i686-linux-gnu-\n" in (BUILD / "toolchain").read_text()
    if can_pack:
        output_of("make", "deb", cwd=clone)
        unpacked = package_check(next(clone.glob("build/latchkey_*_all.deb")), tmp_path / "unpacked")
    shutil.rmtree(clone)

    prefix = (stage / "opt/my tools").rename(tmp_path / "my tools")
    copy_check(prefix, tmp_path / "work", [ROOT, clone, stage])
    (prefix / "bin" / "neighbour").touch()
    output_of("make", "uninstall", f"PREFIX={prefix}", f"BUILD={BUILD}", cwd=ROOT)
    assert list(files_of(prefix)) == [prefix / "bin" / "neighbour"]

    if not can_pack:
        pytest.skip("the package needs dpkg-deb and Debian's cross compiler")
    copy_check(unpacked, tmp_path / "more work", [ROOT, clone])


@pytest.mark.parametrize("action", [prefix_fill, prefix_clear])
def test_a_folder_that_is_not_ours_is_left_alone(action, tmp_path):
    notes = tmp_path / "lib" / "latchkey" / "notes"
    notes.parent.mkdir(parents=True)
    notes.touch()
    with pytest.raises(ToolError, match="left alone"):
        action(tmp_path)
    assert list(files_of(tmp_path)) == [notes]


def test_the_manual_has_every_command_option_and_variable():
    page = manual_text().replace("\\-", "-")
    sections = {section.partition("\n")[0]: section for section in page.split('.SS "latchkey ')[1:]}
    assert len(sections) == len(commands_all())
    for words in ("explore", "lab check"):
        section = next(text for heading, text in sections.items() if heading.startswith(words))
        options = re.findall(r"^  (--[\w-]+)", latchkey(*words.split(), "--help", status=0).stdout, re.M)
        assert options and [option for option in options if rf"\fB{option}\fR" not in section] == []
    sources = "".join(path.read_text() for path in (ROOT / "tools" / "latchkey_tool").rglob("*.py"))
    variables = set(re.findall(r'environ.get\("(LATCHKEY_\w+)', sources))
    assert variables and variables <= set(re.findall(r"LATCHKEY_\w+", page))


def test_bash_completes_commands_options_programs_and_files(tmp_path):
    cases = {
        "ex": ["experiments", "explore"],
        "explore a.c --exh": ["--exhaustive"],
        "run prodc": ["prodcons"],
        "run my": ["my bank.c", "my folder"],
        "run --file my": ["my bank.c", "my folder", "my notes"],
        "run a.c --cpus my": [],
        "run a.c -- --cp": [],
        "lessons phil-nai": ["phil-naive"],
        "lab ch": ["check"],
        "lab start sem": ["semaphore"],
        "lab check . --lab rw": ["rwlock"],
    }
    (tmp_path / "my folder").mkdir()
    (tmp_path / "my bank.c").touch()
    (tmp_path / "my notes").touch()
    script = completion_text() + "".join(
        f'COMP_WORDS=(latchkey {line}); COMP_CWORD={len(line.split())}; _latchkey; (IFS=,; echo "${{COMPREPLY[*]}}")\n'
        for line in cases)
    answers = output_of("bash", "-uc", script, cwd=tmp_path).splitlines()
    assert {line: sorted(filter(None, answer.split(","))) for line, answer in zip(cases, answers)} == cases
