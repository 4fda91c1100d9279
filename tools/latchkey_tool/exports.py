"""The --html and --perfetto options, which save a trace beside a command's usual output."""

from __future__ import annotations

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import ToolError
from .options import integer_between

if TYPE_CHECKING:
    from .trace import Trace


def export_options_add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--html", metavar="FILE", help="write the run as a timeline page that works offline")
    parser.add_argument("--perfetto", metavar="FILE", help="write the run in the Trace Event format, for Perfetto")
    parser.add_argument("--events", type=integer_between(100, 10**7), default=0, metavar="N",
                        help="keep at most N event records, half from each end of the run")


def exports_wanted(options: argparse.Namespace) -> bool:
    return options.html is not None or options.perfetto is not None


def exports_check(options: argparse.Namespace) -> None:
    """Refuses a file that cannot be written before the run, which may be long, and not after it."""
    inputs = [*options.program, *options.file, getattr(options, "input", None) or ""]
    for flag, path in (("--html", options.html), ("--perfetto", options.perfetto)):
        if path is None:
            continue
        folder = os.path.dirname(path) or "."
        if path.endswith((".c", ".h")) or any(os.path.realpath(path) == os.path.realpath(word) for word in inputs
                                              if os.path.isfile(word)):
            raise ToolError(f"{flag} {path} would overwrite a source or input file; {flag} takes the file to write")
        if not path or os.path.isdir(path):
            raise ToolError(f"{flag} takes the name of a file to write, and `{path}` is not one")
        if not os.path.isdir(folder):
            raise ToolError(f"{flag} {path}: there is no folder {folder}")
        if not os.access(path if os.path.exists(path) else folder, os.W_OK):
            raise ToolError(f"{flag} {path}: no permission to write there")
    if options.html and options.perfetto and os.path.realpath(options.html) == os.path.realpath(options.perfetto):
        raise ToolError("--html and --perfetto name the same file")


def exports_write(options: argparse.Namespace, trace: Trace) -> None:
    from .perfetto import perfetto_text  # a plain run does not pay for these imports
    from .timeline import timeline_page

    for path, render in ((options.html, timeline_page), (options.perfetto, perfetto_text)):
        if path is not None:
            Path(path).write_bytes(render(trace).encode())
