"""The programs' C library: against the host's on the same programs, its namespace, and the page that lists it."""
import math
import re
import struct
import subprocess

import pytest

from harness import BUILD, LATCHKEY, PATIENCE, PROGRAMS, ROOT, Dialogue, latchkey
from latchkey_tool.compiler import commands_read

SOURCES = PROGRAMS / "libc"
INCLUDE = ROOT / "lib" / "libc" / "include"
HEADERS = sorted(str(path.relative_to(INCLUDE)) for path in INCLUDE.rglob("*.h") if path.parent.name != "bits")
STAND_INS = re.findall(r"^\w\S*", (INCLUDE.parent / "stand_ins.txt").read_text(), re.MULTILINE)
HEAP_CHECKS = ["fresh", "exhaust", "churn", "threads"]
LAST_PLACES = 3  # how far apart two libraries may put a sine or the like: glibc's own cbrt is off by up to that


def compiler():
    return commands_read()["compile"]


def compiler_run(command, source):
    result = subprocess.run([*command, "-x", "c", "-"], input=source, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr[-3000:]
    return result.stdout


def offered_names():
    """The names that the library gives to a program that does not define them."""
    return set(re.findall(r'PROVIDE\("(\w+)"', (BUILD / "libc" / "names.ld").read_text()))


def both_run(source, folder, *arguments, input=b""):
    """Runs a program on Latchkey and on the host, and returns both results."""
    native = folder / source.stem
    subprocess.run(["cc", "-w", "-pthread", source, "-o", native, "-lm"], check=True)
    theirs = subprocess.run([native, *arguments], input=input, capture_output=True, cwd=folder, env={"TZ": "UTC"},
                            timeout=PATIENCE)
    return latchkey("run", source, "--", *arguments, input=input), theirs


def assert_same(ours, theirs):
    assert ours.stderr == theirs.stderr
    assert ours.stdout.splitlines() == theirs.stdout.splitlines()
    assert ours.returncode == theirs.returncode


def is_near(ours, theirs):
    """Whether two lines of compare.c name the same call, and end in the bits of nearly the same double."""
    (our_call, our_bits), (their_call, their_bits) = (line.rsplit(b" ", 1) for line in (ours, theirs))
    bits = [int(our_bits, 16), int(their_bits, 16)]
    both_nan = all(math.isnan(value) for value in struct.unpack("2d", struct.pack("2Q", *bits)))
    return our_call == their_call and (both_nan or abs(bits[0] - bits[1]) <= LAST_PLACES)


def test_seeded_cases_come_out_as_on_the_host(tmp_path):
    ours, theirs = both_run(SOURCES / "compare.c", tmp_path, "1", "400")
    assert (ours.returncode, ours.stderr) == (0, b"")
    our_lines, their_lines = ours.stdout.split(b"\n"), theirs.stdout.split(b"\n")
    assert len(our_lines) == len(their_lines) > 10000
    assert [pair for pair in zip(our_lines, their_lines)
            if pair[0] != pair[1] and not (pair[1].startswith(b"near ") and is_near(*pair))][:10] == []


def test_standard_streams_clocks_and_exit_work_as_on_the_host(tmp_path):
    text = b" 12\n2.5e1 words\nand the rest\n\n" + b"long " * 2000 + b"\nno newline"
    ours, theirs = both_run(SOURCES / "process.c", tmp_path, input=text)
    assert theirs.returncode == 3
    assert_same(ours, theirs)


def test_streams_on_files_and_pipes_work_as_on_the_host(tmp_path):
    ours, theirs = both_run(SOURCES / "streams.c", tmp_path)
    assert theirs.returncode == 0
    assert_same(ours, theirs)


def test_a_terminal_gets_each_line_and_the_prompt_at_once(c_file):
    source = c_file("""
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
            int number;
            printf("first\\nNumber? ");
            write(1, "second\\n", 7);
            scanf("%d", &number);
            return number;
        }""")
    with Dialogue(LATCHKEY, "run", source) as terminal:
        terminal.expect(r"first\nsecond\nNumber\? ")
        terminal.send("7\n")
        assert terminal.finish() == 7


def test_the_heap_keeps_data_merges_blocks_and_runs_out_cleanly():
    result = latchkey("run", SOURCES / "heap.c", "--memory", "32", "--", *HEAP_CHECKS, status=0)
    assert result.stdout == "".join(f"{check} done\n" for check in HEAP_CHECKS)


@pytest.mark.parametrize("mistake, message", [
    ("twice-small", "free(): double free"),
    ("twice-merged", "free(): double free"),
    ("inside", "free(): invalid pointer: it is not the start of a block"),
    ("outside", "free(): invalid pointer: it did not come from malloc"),
    ("write-after-free", "the heap is damaged"),
])
def test_a_mistake_with_the_heap_is_named(mistake, message):
    assert message in latchkey("run", SOURCES / "heap.c", "--", mistake, status=134).stderr


def test_a_program_may_define_every_name_that_it_does_not_use(c_file):
    used = {"printf", "sscanf", "strtod", "qsort", "getenv", "pthread_create", "pthread_join", "usleep", "stderr"}
    internal = set((BUILD / "libc" / "renames").read_text().split()[::2])
    taken = sorted(internal - used)
    assert {"read", "write", "time", "index", "memcpy", "strlen", "exit", "stdout", "format_print"} <= set(taken)
    source = c_file("".join(f"int {name} = 1;\n" for name in taken) + f"""
        void *work(void *text) {{
            double number;
            usleep(1);
            sscanf(text, "%lf", &number);
            printf("%.2f %s\\n", number, "doubled" + 7 * (read + write + strlen != 3));
            return 0;
        }}
        int main(void) {{
            unsigned long thread;
            pthread_create(&thread, 0, work, "2.5");
            pthread_join(thread, 0);
            return {" + ".join(taken)} != {len(taken)};
        }}""")
    assert latchkey("run", "-w", source, status=0).stdout == "2.50 doubled\n"


def test_a_programs_own_malloc_serves_the_library_too(c_file):
    source = c_file("""
        #include <stdio.h>
        #include <string.h>
        static char arena[64];
        void *malloc(size_t size) { return arena; }
        int main(void) { strdup("copied"); puts(arena); }""")
    assert latchkey("run", source, status=0).stdout == "copied\n"


def test_loose_code_builds(c_file):
    """Every header at once, names that are not ours to take, and a wrapper of a missing call that nobody uses."""
    everything = c_file("".join(f"#include <{header}>\n" for header in HEADERS + STAND_INS) + """
        int lock, mutex, queue, send, y1, gettid, rwlock_init, list_insert, asprintf, program_notes;
        int Socket(void) { return socket(AF_INET, SOCK_STREAM, 0); }
        #ifdef __linux__
        int main() { int number = (int)(void *)5; assert(printf("%d ", number) == 2); return preprocessed(); }
        #endif""")
    preprocessed = c_file("""
        #include <assert.h>
        typedef char size_t, FILE, pthread_t;
        extern struct _IO_FILE *stderr;
        extern int sscanf(const char *, const char *, ...) __asm__("__isoc99_sscanf");
        extern const unsigned short **__ctype_b_loc(void);
        extern const int **__ctype_toupper_loc(void);
        extern int *__errno_location(void);
        int preprocessed(void) {
            int number;
            sscanf("12", "%d", &number);
            *__errno_location() = 2;
            fprintf(stderr, "%d %d %c %m\\n", number, (*__ctype_b_loc())['7'], (*__ctype_toupper_loc())['q']);
            __assert_fail("0", "old.c", 9, "check");
        }""", "preprocessed.c")
    result = latchkey("run", "-w", everything, preprocessed, status=134)
    assert "12 55304 Q No such file or directory\nprogram: old.c:9: check: Assertion `0' failed.\n" in result.stderr


def test_a_format_that_only_suits_64_bit_linux_gets_a_warning(c_file):
    source = c_file('#include <stdint.h>\n#include <stdio.h>\nint main(void) { printf("%ld", (int64_t)1); }')
    assert "[-Wformat=]" in latchkey("run", source, status=0).stderr


@pytest.mark.parametrize("flags", [["-std=c89", "-pedantic"], ["-D_XOPEN_SOURCE=600"], ["-D_GNU_SOURCE"]])
def test_headers_compile_in_other_dialects(flags):
    source = "".join(f"#include <{header}>\n" for header in HEADERS)
    assert compiler_run([*compiler(), "-fsyntax-only", "-Wall", "-Werror", *flags], source) == ""


def test_a_header_declares_no_function_that_the_hosts_leaves_to_the_program():
    def words(command, header):
        return set(re.findall(r"\w+", compiler_run([*command, "-E", "-P"], f"#include <{header}>\n")))

    functions = {name for name in offered_names() if not name.startswith(("pthread_", "sem_", "sched_"))}
    common = ["assert.h", "fcntl.h", "math.h", "pthread.h", "semaphore.h", "signal.h", "stdio.h", "stdlib.h",
              "string.h", "sys/time.h", "sys/wait.h", "unistd.h"]
    extra = {header: (words(compiler(), header) & functions) - words(["cc", "-pthread"], header) for header in common}
    assert {header: names for header, names in extra.items() if names} == {}


def test_the_page_lists_exactly_what_is_declared_and_defined(tmp_path):
    page = (ROOT / "docs" / "library.md").read_text()
    table = page.split("## Functions")[1].split("\n## ")[0]
    listed = {name for row in re.findall(r"^\| `<.*?\|(.*)\|$", table, re.MULTILINE)
              for name in re.findall(r"`(\w+)`", row)}

    prototypes = tmp_path / "prototypes"
    compiler_run([*compiler(), "-std=gnu99", "-D_GNU_SOURCE", "-fsyntax-only", "-aux-info", prototypes],
                 "".join(f"#include <{header}>\n" for header in HEADERS))
    declared = set(re.findall(r":[NO]C \*/ extern [^(]*?\b([A-Za-z]\w*|_[A-Za-z]+) \((?!\*)", prototypes.read_text()))
    symbols = subprocess.run([compiler()[0].replace("gcc", "nm"), BUILD / "libc" / "plain.a"], capture_output=True,
                             text=True, check=True).stdout
    assert listed == declared & set(re.findall(r" [TW] (\w+)", symbols))
    assert [header for header in HEADERS + STAND_INS if f"`<{header}>`" not in page] == []
