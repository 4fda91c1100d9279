"""A student's lab folder: the handout, the file to fill in, and lab.json, which says which lab it is."""
from __future__ import annotations

import json
import os
from pathlib import Path

from ..errors import ToolError
from ..sources import source_read
from .catalogue import LABS, Lab
from .skeleton import handout_text, skeleton_text

FORMAT = 1
DESCRIPTION = "lab.json"
HANDOUT = "HANDOUT.md"


def folder_start(lab: Lab, folder: Path) -> list[str]:
    """Writes those of the lab's files that are not there, and returns their names."""
    if (folder / DESCRIPTION).exists() and description_read(folder) is not lab:
        raise ToolError(f"{folder} holds the {description_read(folder).name} lab; give each lab a folder of its own")
    if os.path.lexists(folder / lab.file_name):
        raise ToolError(f"{folder / lab.file_name} exists already, and is left as it is; for a fresh start, "
                        "name another folder")
    if folder.exists() and not folder.is_dir():
        raise ToolError(f"{folder} is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    files = {lab.file_name: skeleton_text(lab), HANDOUT: handout_text(lab),
             DESCRIPTION: json.dumps({"format": FORMAT, "lab": lab.name}) + "\n"}
    missing = [name for name in files if not os.path.lexists(folder / name)]
    for name in missing:
        with open(folder / name, "x", encoding="utf-8", errors="surrogateescape") as file:
            file.write(files[name])
    return missing


def description_read(folder: Path) -> Lab:
    path = folder / DESCRIPTION
    try:
        description = json.loads(source_read(path))
        version, name = int(description["format"]), str(description["lab"])
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise ToolError(f'{path} is damaged; it should read like {{"format": {FORMAT}, "lab": "sleeplock"}}') from None
    if version > FORMAT:
        raise ToolError(f"{path} has format {version}, and this Latchkey reads up to {FORMAT}; upgrade Latchkey")
    if name not in LABS:
        raise ToolError(f"{path} names the lab `{name}`, which does not exist; `latchkey lab list` shows those that do")
    return LABS[name]


def lab_identify(path: Path) -> Lab:
    """The lab of a folder or a C file. Without lab.json, the file's name tells."""
    if not path.exists():
        raise ToolError(f"{path} does not exist; `latchkey lab start NAME {path}` makes a lab there")
    folder = path if path.is_dir() else path.parent
    named = [lab for lab in LABS.values() if lab.file_name == path.name or (path / lab.file_name).exists()]
    if (folder / DESCRIPTION).exists() and (path.is_dir() or not named):
        return description_read(folder)
    if len(named) != 1:
        raise ToolError(f"cannot tell which lab {path} is, as there is no {DESCRIPTION}; say so with --lab NAME")
    return named[0]


def solution_find(lab: Lab, path: Path) -> Path:
    """The file to grade: `path` itself, or the lab's file in it. An unpacked archive may have it some folders down."""
    if not path.is_dir():
        return path
    if (path / lab.file_name).is_file():
        return path / lab.file_name
    found = sorted(Path(folder, name) for folder, _, names in os.walk(path) for name in names
                   if name.lower() == lab.file_name)
    if len(found) != 1:
        raise ToolError(f"{path} has {len(found) or 'no'} file{'s' if found else ''} named {lab.file_name}")
    return found[0]
