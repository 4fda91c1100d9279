"""Writes BUILD/compile_commands.json from the commands that make would run."""
from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys

# The flags that change what the source means. The others are GCC's own, and would stop clang's tools.
MEANINGFUL_FLAG = re.compile(r"-([IDUO].*|std=.*|W(all|extra|no-.*)|ffreestanding|msse2|march=.*)")


def entry_parse(line: str) -> dict[str, object] | None:
    if " -c " not in line:
        return None
    words = shlex.split(line)
    source = next((word for word in words if word.endswith(".c")), None)
    if source is None or os.path.isabs(source) or not os.path.exists(source):
        return None
    flags = [word for word in words if MEANINGFUL_FLAG.fullmatch(word)]
    flags += [f"-include{name}" for flag, name in zip(words, words[1:]) if flag == "-include"]
    return {"directory": os.getcwd(), "file": source, "arguments": [words[0], "-m32", *flags, "-c", source]}


def main(build: str) -> None:
    script = subprocess.run(["make", "--dry-run", "--always-make", f"BUILD={build}", "all"], check=True, text=True,
                            stdout=subprocess.PIPE, env={**os.environ, "MAKEFLAGS": ""}).stdout
    entries = filter(None, map(entry_parse, script.replace("\\\n", " ").splitlines()))
    by_file = {entry["file"]: entry for entry in entries}
    with open(os.path.join(build, "compile_commands.json"), "w") as file:
        json.dump(list(by_file.values()), file, indent=1)


if __name__ == "__main__":
    main(sys.argv[1])
