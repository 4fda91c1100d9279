"""Compiles and links a user's C files against Latchkey's C library, with the commands that lib/build.mk wrote down."""
from __future__ import annotations

import json
import os
import re
from pathlib import Path
from typing import Sequence

from .errors import ToolError
from .products import BUILD, ROOT, products_ensure, tool_run
from .sources import mirror_write, sources_gather
from .streams import STDERR, stream_write
from .workspace import Workspace

LIBRARY_PAGE = ROOT / "docs" / "library.md"
INCLUDED_LIBRARIES = ("c", "m", "rt", "pthread", "atomic", "dl", "gcc")
# These ask for what every program gets anyway, or for something about Linux executables that changes no result.
IGNORED_FLAG = re.compile(r"-(pthreads?|static|no-pie|pipe|m32|L.*|g(?!3$).*|m(arch|tune)=.*|flto.*|f(pic|PIC|pie|PIE)"
                          r"|fomit-frame-pointer|fstack-protector.*|fcf-protection.*)")
INCLUDE_FLAG = re.compile(r"(-I|-iquote|-isystem|-idirafter)(.+)", re.S)


def commands_read(file: str = "toolchain.json") -> dict[str, list[str]]:
    """The words of `compile`, `link` and `libraries`."""
    products_ensure()
    table = json.loads((BUILD / "libc" / file).read_bytes())
    return {name: [word.replace("{root}", str(ROOT)).replace("{libc}", str(BUILD / "libc")) for word in table[name]]
            for name in ("compile", "link", "libraries") if name in table}


def watch_flags() -> list[str]:
    """What makes the compiler report each memory access. The program must then be linked as `watched`."""
    return commands_read("watch.json")["compile"]


def flags_sort(flags: Sequence[str]) -> tuple[list[str], list[str]]:
    """Divides cc's flags between the compiler and the linker."""
    for_compiler: list[str] = []
    for_linker: list[str] = []
    for flag in flags:
        if flag.startswith("-l"):
            if flag[2:] not in INCLUDED_LIBRARIES:
                raise ToolError(f"{flag}: Latchkey has no such library. {LIBRARY_PAGE} lists what it has.")
        elif flag.startswith("-Wl,"):
            for_linker += flag.split(",")[1:]
        elif not IGNORED_FLAG.fullmatch(flag):
            for_compiler.append(flag)
    return for_compiler, for_linker


class Compilation:
    """Runs the compiler where the user stands, or in a mirror of that place if a file had to be converted."""

    def __init__(self, workspace: Workspace, command: list[str], sources: Sequence[str], flags: list[str]) -> None:
        self.workspace = workspace
        self.mirror = ""
        self.command = [*command, "-pipe", *(["-fdiagnostics-color"] if os.isatty(STDERR) else [])]
        includes = [match for match in map(INCLUDE_FLAG.fullmatch, flags) if match]
        forced = [flag[len("-include"):] for flag in flags if flag.startswith("-include")]
        texts, changed = sources_gather([*sources, *filter(os.path.isfile, forced)], [match[2] for match in includes])
        # %ld suits an int64_t on x86-64 and prints nonsense here, so that mistake must not pass in silence.
        if any(b"int64_t" in text for text in texts.values()):
            self.command.append("-Wformat")
        if not changed:
            self.command += flags
            return
        mirror = workspace.file_new("mirror")
        mirror_write(mirror, texts)
        self.mirror = str(mirror)
        self.command += [f"-ffile-prefix-map={mirror}=", *map(self._flag_mirrored, flags)]
        # A header that is named through a macro was not copied, and is found among the originals.
        folders = [os.path.dirname(path) for path in sources] + [match[2] for match in includes]
        self.command += [f"-idirafter{os.path.abspath(folder)}" for folder in folders]

    def _flag_mirrored(self, flag: str) -> str:
        match = re.match(r"(-I|-i[a-z]+)/", flag)
        return match[1] + self.mirror + flag[len(match[1]):] if match else flag

    def compile(self, source: str) -> Path:
        output = self.workspace.file_new("object").with_suffix(".o")
        if os.path.isabs(source):
            source = self.mirror + source
        elif source.startswith(("-", "@")):
            source = "./" + source
        language = ["-x", "c"] if source.endswith(".C") else []  # more often HELLO.C from Windows than C++
        result = tool_run([*self.command, *language, "-c", source, "-o", str(output)],
                          cwd=self.mirror + os.getcwd() if self.mirror else None)
        messages = result.stdout + result.stderr
        stream_write(STDERR, messages.replace(os.fsencode(self.mirror), b""))
        if result.returncode != 0:
            raise ToolError(compile_failure_explain(source.removeprefix(self.mirror), os.fsdecode(messages)))
        return output


def compile_failure_explain(source: str, messages: str) -> str:
    header = re.search(r"#\s*include\s*(?:\x1b\[[0-9;]*[mK])*(<[^>]+>)", messages.partition("fatal error")[2])
    if header:
        return (f"{header[1]} is not part of Latchkey's C library. {LIBRARY_PAGE} lists what is; "
                "for a header of your own, add -I FOLDER.")
    return f"{source} did not compile"


def link_failure_explain(messages: str) -> str:
    names = list(dict.fromkeys(re.findall(r"undefined (?:reference to [`'‘]|symbol: )([\w.$]+)", messages)))
    if "main" in names:
        return "the program has no main function; name all of its .c files"
    if names:
        return (f"{', '.join(names)}: not defined in your files, and not supported by Latchkey's C library.\n"
                f"{LIBRARY_PAGE} lists what is supported.")
    return "the program did not link"


def program_compile(workspace: Workspace, sources: Sequence[str], flags: Sequence[str] = (),
                    link_inputs: Sequence[str] = (), link_flags: Sequence[str] = (), watched: bool = False) -> Path:
    """Returns the executable, which lies in the workspace. The compiler's messages go to standard error."""
    commands = commands_read()
    if watched:
        commands["libraries"] = commands_read("watch.json")["libraries"]
    for_compiler, for_linker = flags_sort(flags)
    compilation = Compilation(workspace, commands["compile"], sources, for_compiler)
    objects = [str(compilation.compile(source)) for source in sources]
    output = workspace.file_new("program")
    result = tool_run([*commands["link"], *for_linker, *link_flags, "-o", str(output), *objects, *link_inputs,
                       *commands["libraries"]], env={**os.environ, "LC_ALL": "C"})
    messages = os.fsdecode(result.stdout + result.stderr)
    for source, path in zip(sources, objects):
        messages = messages.replace(path, source)
    stream_write(STDERR, os.fsencode(messages))
    if result.returncode != 0:
        raise ToolError(link_failure_explain(messages))
    return output
