"""Reads source files as people save them, and converts the ones that the compiler cannot read."""
from __future__ import annotations

import codecs
import os
import re
from pathlib import Path
from typing import Sequence

from .errors import ToolError

BYTE_ORDER_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
                    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
DOS_END_OF_FILE = b"\x1a"
INCLUDE = re.compile(rb'#[ \t]*include[ \t]*["<]([^">\r\n\0]+)[">]')


def wide_encoding(data: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding of a file, if it has one. Without a mark, the zero half of ASCII gives it away."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 4 and min(even, odd) <= len(data) // 16:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def source_narrow(path: str, data: bytes) -> bytes:
    """The file as the compiler can read it. Other encodings pass unchanged, so strings keep their bytes as with cc."""
    encoding = wide_encoding(data)
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise ToolError(f"{path} starts as {encoding.upper()} but is damaged at byte {error.start}; "
                            "save it as UTF-8") from None
    while data.startswith(codecs.BOM_UTF8 * 2):
        data = data[len(codecs.BOM_UTF8):]
    return data.rstrip(DOS_END_OF_FILE)


def text_decode(path: str, data: bytes) -> str:
    """The text of anything saved from an editor, with "\\n" for every kind of line end."""
    data = source_narrow(path, data)
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return re.sub(r"\r\n?", "\n", text)


def source_read(path: str | Path) -> str:
    """A source file's text for display. Split it at "\\n" alone to number the lines as the compiler does."""
    return text_decode(str(path), Path(path).read_bytes())


def sources_gather(paths: Sequence[str], include_folders: Sequence[str]) -> tuple[dict[str, bytes], bool]:
    """The converted text of these files and of the user's headers that they include, and whether any text changed."""
    texts: dict[str, bytes] = {}
    seen = set()
    changed = False
    pending = list(paths)
    while pending:
        path = pending.pop()
        if os.path.abspath(path) in seen:
            continue
        seen.add(os.path.abspath(path))
        data = Path(path).read_bytes()
        texts[path] = source_narrow(path, data)
        changed = changed or texts[path] != data
        for name in INCLUDE.findall(texts[path]):
            places = (os.path.join(folder, os.fsdecode(name)) for folder in (os.path.dirname(path), *include_folders))
            pending += [place for place in places if os.path.isfile(place) and os.access(place, os.R_OK)]
    return texts, changed


def mirror_write(mirror: Path, texts: dict[str, bytes]) -> None:
    """Writes each text at its absolute path below `mirror`, so that includes find each other as the originals do."""
    os.makedirs(f"{mirror}{os.getcwd()}", exist_ok=True)
    for path, text in texts.items():
        copy = Path(f"{mirror}{os.path.abspath(path)}")
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(text)
