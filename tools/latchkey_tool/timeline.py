"""Writes a trace as one self-contained page, from the page's source in tools/timeline/."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from pathlib import Path

from .trace import Output, Place, Snapshot, State, Trace, Wake

FORMAT_VERSION = 1
PAGE_SOURCE = Path(__file__).resolve().parent.parent / "timeline"
SCRIPTS = ("model.js", "marks.js", "lanes.js", "panels.js", "graph.js", "controls.js")
COLUMNS = {
    "events": ("time", "thread", "cpu", "text", "effect", "place", "object"),
    "holds": ("begin", "end", "object", "shared"),
    "states": State._fields,
    "history": Snapshot._fields,
    "places": Place._fields,
    "wakes": Wake._fields,
    "output": Output._fields,
}


def trace_data(trace: Trace) -> dict[str, object]:
    """The trace in the form that docs/formats.md describes."""
    texts: dict[str, int] = {}
    events = [
        (event.time, event.thread, event.cpu, texts.setdefault(event.text, len(texts)),
         texts.setdefault("; ".join(event.effects), len(texts)), event.place, event.object)
        for event in trace.events
    ]
    threads = [
        {
            "name": thread.name,
            "states": thread.states,
            "holds": [(hold.begin, hold.end, hold.object, int(hold.shared)) for hold in thread.holds],
            "preemptions": thread.preemptions,
        }
        for thread in trace.threads
    ]
    plain = ("program", "verdict", "headline", "report", "command", "cpus", "timed", "dropped", "gaps", "failures",
             "places", "wakes", "output")
    return {
        "format": "latchkey-timeline",
        "version": FORMAT_VERSION,
        "columns": COLUMNS,
        **{name: getattr(trace, name) for name in plain},
        "sources": [source._asdict() for source in trace.sources],
        "objects": [vars(item) for item in trace.objects],
        "threads": threads,
        "texts": list(texts),
        "events": events,
    }


def page_text(data: dict[str, object]) -> str:
    script = "".join((PAGE_SOURCE / name).read_text("utf-8") for name in SCRIPTS)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    parts = {
        # The browser itself then refuses every other script and every request.
        "policy": f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'",
        "style": (PAGE_SOURCE / "page.css").read_text("utf-8"),
        "script": script,
        # With no "<" in the data, nothing in it can end its element.
        "trace": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], (PAGE_SOURCE / "page.html").read_text("utf-8"))


def timeline_page(trace: Trace) -> str:
    return page_text(trace_data(trace))
