"""Packs an installed copy as a Debian package. All its machine code runs in QEMU, so one package suits every host."""
from __future__ import annotations

import gzip
import hashlib
import os
import tempfile
from pathlib import Path

from latchkey_tool import VERSION
from latchkey_tool.errors import ToolError
from latchkey_tool.products import BUILD, settings_read, tool_output

from .layout import COPYRIGHT, HOME, MANUAL, prefix_fill

TOOLCHAIN = "i686-linux-gnu-"

# GCC 11 is the first with the options that `explore` compiles with.
CONTROL = """\
Package: latchkey
Version: {version}
Architecture: all
Maintainer: {maintainer}
Installed-Size: {kilobytes}
Depends: python3 (>= 3.9), qemu-system-x86, gcc-i686-linux-gnu (>= 4:11), binutils-i686-linux-gnu, gdb-multiarch | gdb
Suggests: bash-completion
Section: education
Priority: optional
Description: small kernel for teaching synchronization
 Latchkey runs pthreads programs on its own i386 kernel in QEMU. It searches
 for the interleaving that makes a program fail, replays it and shows it. It
 comes with lessons, thread-aware debugging in GDB, and graded labs.
"""

# Bytecode belongs to the Python that the machine has, so it is made there, and dpkg must be helped to remove it.
SCRIPTS = {
    "postinst": f'[ "$1" != configure ] || python3 -m compileall -q /usr/{HOME}/tools',
    "prerm": f"find /usr/{HOME}/tools -name __pycache__ -prune -exec rm -r {{}} +",
}

LIBGCC_NOTICE = f"""
/usr/{HOME}/build/libc/libgcc.a is part of GCC, and so are the routines that
the built-in programs take from it. They are under the GNU General Public
License, version 3, with the GCC Runtime Library Exception.
"""


def control_write(stage: Path) -> None:
    files = sorted(path for path in stage.rglob("*") if path.is_file() and not path.is_symlink())
    control = stage / "DEBIAN"
    control.mkdir()
    maintainer = f"{os.environ.get('DEBFULLNAME', 'Latchkey')} <{os.environ.get('DEBEMAIL', 'latchkey@localhost')}>"
    (control / "control").write_text(CONTROL.format(
        version=VERSION, maintainer=maintainer, kilobytes=sum(path.stat().st_size // 1024 + 1 for path in files)))
    (control / "md5sums").write_text("".join(
        f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(stage)}\n" for path in files))
    for name, command in SCRIPTS.items():
        (control / name).write_text(f"#!/bin/sh\nset -e\n{command}\n")
        (control / name).chmod(0o755)


def package_build() -> Path:
    settings = settings_read(BUILD / "toolchain")
    if settings["BINUTILS"] != TOOLCHAIN or settings["LLVM"] == "1":
        raise ToolError(f"the package depends on Debian's cross compiler and must be built with it: "
                        f"make deb CROSS={TOOLCHAIN}")
    package = BUILD / f"latchkey_{VERSION}_all.deb"
    with tempfile.TemporaryDirectory(prefix="latchkey-deb-") as folder:
        stage = Path(folder) / "stage"
        prefix = stage / "usr"
        prefix_fill(prefix)
        (prefix / f"{MANUAL}.gz").write_bytes(gzip.compress((prefix / MANUAL).read_bytes(), mtime=0))
        (prefix / MANUAL).unlink()
        with open(prefix / COPYRIGHT, "a") as notice:
            notice.write(LIBGCC_NOTICE)
        control_write(stage)
        tool_output(["dpkg-deb", "--root-owner-group", "-Zgzip", "-z3", "--build", str(stage), str(package)])
    return package
