"""Derives a lab's skeleton from the kernel's own headers, so that the two cannot drift apart."""
from __future__ import annotations

import re

from ..products import ROOT
from .catalogue import LAB_FILES, Lab

COMMENT = r"/\*(?:(?!\*/).)*\*/"
# The kernel's own checks keep some fields in each struct, and a solution has no use for them.
CHECKING_FIELDS = re.compile(r"\n\n    /\* These belong to check/.*?(?=\n};)"
                             r"|\n[^\n]*(?:belongs to check/|for the checks)[^\n]*", re.S)
EMPTY_RESULTS = {"int": "    return 0;\n", "bool": "    return false;\n", "void": ""}


def header_text(name: str) -> str:
    return (ROOT / "kernel" / "sync" / f"{name}.h").read_text()


def declarations(lab: Lab) -> list[tuple[str, str]]:
    """The comment and the prototype of each function to be written, in the order of the headers."""
    pattern = rf"^(?:({COMMENT})\n)?(?:static inline )?(\w+ (?:{'|'.join(lab.functions)})\([^)]*\))"
    return [found for name in lab.headers for found in re.findall(pattern, header_text(name), re.M | re.S)]


def skeleton_text(lab: Lab) -> str:
    header = header_text(lab.struct)
    specification = "\n".join(header_text(name).partition("\n#pragma once")[0] for name in lab.headers)
    struct = re.findall(rf"^(?:{COMMENT}\n)?struct {lab.struct} {{.*?^}};", header, re.M | re.S)[0]
    parts = [specification + "".join(f'\n#include "{name}"' for name in lab.includes),
             "/* These fields are a suggestion. Change them as you like: the grader never looks inside. */\n" +
             CHECKING_FIELDS.sub("", struct),
             *re.findall(r"^#define (?:.*\\\n)*.*", header, re.M)]
    for comment, prototype in declarations(lab):
        body = f"    /* Your code goes here. */\n{EMPTY_RESULTS[prototype.split()[0]]}"
        parts.append(f"{comment}\n{prototype}\n{{\n{body}}}".lstrip("\n"))
    return "\n\n".join(parts) + "\n"


def handout_text(lab: Lab) -> str:
    handouts = LAB_FILES / "handouts"
    rows = "".join(f"| `{name}` | {promise} |\n" for name, promise in lab.properties.items())
    common = (handouts / "common.md").read_text().format(file=lab.file_name, properties=rows.rstrip(),
                                                         headers=ROOT / "kernel")
    toolbox = "" if lab.name == "spinlock" else (handouts / "sleeping.md").read_text()
    return "\n".join(filter(None, [(handouts / f"{lab.name}.md").read_text(), toolbox, common]))
