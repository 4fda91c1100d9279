"""What goes where under a prefix. Links are relative and no file names the prefix, so an installed copy can move."""
from __future__ import annotations

import compileall
import os
import py_compile
import shutil
from pathlib import Path

from latchkey_tool import VERSION
from latchkey_tool.errors import ToolError
from latchkey_tool.products import BUILD, ROOT, settings_read

from .completion import completion_text
from .manual import manual_text

HOME = "lib/latchkey"  # laid out as the checkout is, which is all that the command needs to know
COMMAND = "bin/latchkey"
DOCS = "share/doc/latchkey/docs"
COPYRIGHT = "share/doc/latchkey/copyright"
MANUAL = "share/man/man1/latchkey.1"
COMPLETION = "share/bash-completion/completions/latchkey"
MARK = "INSTALLED"  # a folder that lacks this file is somebody else's, and is never removed

# The C sources are there for GDB, for reports, for the lessons and for the labs' skeletons.
SOURCES = ("README.md", "LICENSE", "link.ld", "boot", "docs", "kernel", "lib", "user", "tests/kernel",
           "tools/latchkey", "tools/latchkey_tool", "tools/gdb", "tools/labs", "tools/timeline")
PRODUCTS = ("latchkey.elf", "labs", "libc", "modules", "programs")
LEFT_OUT = ("__pycache__", "build.mk", "objects", "plain.a", "renames")


def tree_copy(source: Path, target: Path) -> None:
    """Follows links, and keeps of a file's permissions only whether it runs."""
    if source.is_dir():
        for entry in source.iterdir():
            if entry.name not in LEFT_OUT and not entry.name.startswith("."):
                tree_copy(entry, target / entry.name)
    elif source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
        target.chmod(0o755 if source.stat().st_mode & 0o100 else 0o644)


def toolchain_loosen(build: Path) -> None:
    """Lets the compiler find its own headers, as their folder changes with each version of it."""
    settings = settings_read(BUILD / "toolchain")
    (build / "toolchain").write_text(f"BINUTILS={settings['BINUTILS']}\n")
    for path in build.glob("*/toolchain.json"):
        path.write_text(path.read_text().replace(f'"-isystem", "{settings["INCLUDE"]}"', '"-iwithprefix", "include"'))


def home_fill(home: Path) -> None:
    home.mkdir(parents=True)
    (home / MARK).write_text(f"Latchkey {VERSION}\n")
    for name in SOURCES:
        tree_copy(ROOT / name, home / name)
    for name in PRODUCTS:
        tree_copy(BUILD / name, home / "build" / name)
    toolchain_loosen(home / "build")


def home_check(home: Path) -> None:
    if os.path.lexists(home) and not (home / MARK).exists():
        raise ToolError(f"{home} was not made by `make install`, so it is left alone; choose another PREFIX")


def place_make(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    return path


def prefix_fill(prefix: Path) -> None:
    """Installs. An earlier copy stays whole until the new one is, and leaves no file behind."""
    home, draft = prefix / HOME, prefix / f"{HOME}.new"
    if any(Path(os.path.realpath(home)).is_relative_to(ROOT / name) for name in SOURCES):
        raise ToolError(f"{home} is among the sources that would be copied there; choose another PREFIX")
    home_check(home)
    home_check(draft)
    if draft.exists():
        shutil.rmtree(draft)
    home_fill(draft)
    if home.exists():
        shutil.rmtree(home)
    draft.rename(home)
    for link, target in ((COMMAND, "tools/latchkey"), (DOCS, "docs")):
        place_make(prefix / link).symlink_to(os.path.relpath(os.path.realpath(home / target),
                                                             os.path.realpath((prefix / link).parent)))
    shutil.copyfile(ROOT / "LICENSE", place_make(prefix / COPYRIGHT))
    place_make(prefix / MANUAL).write_text(manual_text(), encoding="utf-8")
    place_make(prefix / COMPLETION).write_text(completion_text(), encoding="utf-8")


def bytecode_write(folder: Path, prefix: Path) -> None:
    """Python cannot cache its work in a read-only prefix, and would compile the command anew for every run."""
    compileall.compile_dir(folder / HOME / "tools", ddir=str(prefix / HOME / "tools"), quiet=1,
                           invalidation_mode=py_compile.PycInvalidationMode.CHECKED_HASH)


def prefix_clear(prefix: Path) -> bool:
    """Uninstalls, and tells whether there was anything to remove. The prefix's shared folders stay."""
    home_check(prefix / HOME)
    if not (prefix / HOME).exists():
        return False
    for name in (COMMAND, DOCS, COPYRIGHT, MANUAL, COMPLETION):
        (prefix / name).unlink(missing_ok=True)
    documents = (prefix / DOCS).parent
    if documents.is_dir() and not any(documents.iterdir()):
        documents.rmdir()
    shutil.rmtree(prefix / HOME)
    return True
