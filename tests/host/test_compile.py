"""Source files as people save them, cc's flags, and what a user is told when a program does not build."""
import codecs
import os

import pytest

from harness import latchkey

ENCODINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "latin1": lambda text: text.encode("latin-1"),
    "utf16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf16be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf16bare": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "dos": lambda text: text.encode() + b"\x1a",
}


def test_sources_and_headers_in_every_encoding(tmp_path):
    folder = tmp_path / "my wörk, 'week' \"1\" $HOME"
    (folder / "src").mkdir(parents=True)
    (folder / "include").mkdir()
    for name, encode in ENCODINGS.items():
        (folder / "include" / f"{name}.h").write_bytes(encode(f'/* café */\n#define NAME \\\n "{name}"\n'))
        (folder / "src" / f"{name}.c").write_bytes(encode(
            f'#include <stdio.h>\n#include "../include/{name}.h"\n// déjà vu\n'
            f'void {name}(void) {{ printf("%s %s:%d\\n", NAME, __FILE__, __LINE__); }}\n'))
    calls = "".join(f"void {name}(void); {name}();" for name in ENCODINGS)
    (folder / "é, main.c").write_text(f"#include <utf16.h>\nint main(void) {{ {calls} *(volatile int *)0 = 0; }}\n")
    before = sorted(folder.rglob("*"))
    sources = [f"src/{name}.c" for name in ENCODINGS]
    with_flush = folder / "src" / "crlf.c"
    with_flush.write_bytes(with_flush.read_bytes() + b"__attribute__((constructor)) void f() { setbuf(stdout, 0); }")
    result = latchkey("run", folder / "é, main.c", *sources, "-I", folder / "include", cwd=folder, status=139)
    assert result.stdout == "".join(f"{name} src/{name}.c:4\n" for name in ENCODINGS)
    assert "é, main.c:2" in result.stderr
    assert sorted(folder.rglob("*")) == before


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_errors_are_the_compilers_own_with_the_users_path(tmp_path, encoding):
    path = tmp_path / "BAD ONE.C"
    path.write_text("int main(void)\n{\n    return nothing;\n}\n", encoding)
    result = latchkey("run", path, status=125)
    assert f"\n{path}:3:12: error:" in "\n" + result.stderr
    assert "return nothing;" in result.stderr and "latchkey-" not in result.stderr
    assert result.stdout == ""


def test_flags_mean_what_they_do_for_cc(c_file):
    header = c_file("#define THIRD 3\n", "my headers/extra.h")
    source = c_file("""
        #include <math.h>
        #include <stdio.h>
        #include "extra.h"
        #if defined GONE || !defined __OPTIMIZE__ || __STDC_VERSION__ != 199901 || !defined __CHAR_UNSIGNED__
        #error
        #endif
        int main(int argc, char **argv) { printf("%s %d %d %g", FIRST, SECOND, THIRD, sqrt(argc * 16.0)); }
    """)
    result = latchkey("run", "-O2", "-std=gnu99", '-DFIRST="a b"', source, "-D", "SECOND=2", "-DGONE", "-UGONE",
                      "--cpus", 1, f"-I{header.parent}", "-Wall", "-Wextra", "-funsigned-char", "-g", "-pthread",
                      "-lpthread", "-lm", "-lrt", "-fPIC", "-march=native", header, status=0)
    assert result.stdout == "a b 2 3 4"
    assert "-Wunused-parameter" in result.stderr


@pytest.mark.parametrize("text, words, expected", [
    ("int socket(); int main() { return socket(); }", [], ["socket: not defined", "docs/library.md"]),
    ("#include <gtk/gtk.h>\n", [], ["<gtk/gtk.h> is not part", "docs/library.md"]),
    ("int helper;", [], ["no main function"]),
    ("int main() {}", ["-lcurses"], ["-lcurses", "docs/library.md"]),
    ("int main() {}", ["5"], ["after `--`"]),
    ("int main() {}", ["--threads"], ["--threads", "after `--`"]),
    ("int main() {}", ["absent.c"], ["absent.c: No such file"]),
    ("int main() {}", ["other.cpp"], ["C++"]),
    ("int main() {}", ["-fsanitize=thread"], ["latchkey explore"]),
    ("int main() {}", ["--cpus", "9"], ["from 1 to 8"]),
    ("int main() {}", ["--timeout", "nan"], ["positive number"]),
    ("int main() {}", ["--file", os.sep], ["is a folder"]),
    ("int main() {}", ["--", "x" * 70000, "y" * 70000], ["the limit is 131072"]),
], ids=lambda value: str(value)[:30])
def test_refusals_name_their_cause(c_file, text, words, expected):
    result = latchkey("run", c_file(text), *words, status=125)
    assert all(part in result.stderr for part in expected), result.stderr
    assert "Traceback" not in result.stderr and result.stdout == ""


def test_a_damaged_utf16_file_is_refused(tmp_path):
    path = tmp_path / "cut.c"
    path.write_bytes("int main(void) {}\n".encode("utf-16")[:-1])
    assert "save it as UTF-8" in latchkey("run", path, status=125).stderr
