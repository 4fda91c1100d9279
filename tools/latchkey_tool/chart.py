"""Draws a line chart as SVG. Lines differ in dash and marker as well as colour, and are named at their ends."""
from __future__ import annotations

import math
from html import escape
from typing import NamedTuple, Sequence

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 76, 600, 70, 356
LABEL_GAP = 18
STYLES = [("#b84a00", "none", 0), ("#0060a0", "7 4", 5)]  # colour, dashes, rounding of the marker's corners


class Point(NamedTuple):
    middle: float
    low: float
    high: float


def ticks_choose(highest: float) -> list[float]:
    """At most six round steps from zero that reach `highest`."""
    highest = highest or 1
    unit = 10.0 ** math.floor(math.log10(highest / 6))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * 6 >= highest)
    return [step * i for i in range(math.ceil(highest / step) + 1)]


def text_draw(x: float, y: float, words: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(words)}</text>'


def chart_draw(title: str, note: str, x_name: str, x_labels: Sequence[str], y_name: str,
               lines: dict[str, list[Point]]) -> str:
    """The labels are evenly spaced, and each line has a point for each, with a bar from its low to its high."""
    ticks = ticks_choose(max(point.high for points in lines.values() for point in points))
    xs = [LEFT + (RIGHT - LEFT) * (i + 0.5) / len(x_labels) for i in range(len(x_labels))]

    def y_of(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * value / ticks[-1], 1)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" '
        'font-family="sans-serif" font-size="14">',
        f'<title>{escape(title)}</title><rect width="100%" height="100%" fill="white"/>',
        text_draw(LEFT, 28, title, 'font-size="18" font-weight="bold"'),
        text_draw(LEFT, 49, note, 'font-size="12" fill="#555"'),
        text_draw((LEFT + RIGHT) / 2, BOTTOM + 48, x_name),
        text_draw(-(TOP + BOTTOM) / 2, 20, y_name, 'text-anchor="middle" transform="rotate(-90)"'),
        *(text_draw(x, BOTTOM + 22, label) for x, label in zip(xs, x_labels)),
    ]
    for tick in ticks:
        parts.append(f'<path d="M{LEFT} {y_of(tick)}H{RIGHT}" stroke="{"#ddd" if tick else "#333"}"/>')
        parts.append(text_draw(LEFT - 8, y_of(tick) + 5, f"{tick:g}", 'text-anchor="end"'))

    name_ys, floor = {}, math.inf
    for name in sorted(lines, key=lambda name: lines[name][-1].middle):
        name_ys[name] = floor = min(y_of(lines[name][-1].middle) + 5, floor - LABEL_GAP)
    for index, (name, points) in enumerate(lines.items()):
        colour, dashes, rounding = STYLES[index % len(STYLES)]
        path = " ".join(f"{x:.1f},{y_of(point.middle)}" for x, point in zip(xs, points))
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2.5" '
                     f'stroke-dasharray="{dashes}"/>')
        for x, point in zip(xs, points):
            parts.append(f'<path d="M{x:.1f} {y_of(point.low)}V{y_of(point.high)}" stroke="{colour}"/>')
            parts.append(f'<rect x="{x - 4:.1f}" y="{y_of(point.middle) - 4:.1f}" width="8" height="8" '
                         f'rx="{rounding}" fill="{colour}"/>')
        parts.append(text_draw(RIGHT + 8, name_ys[name], name, f'fill="{colour}" font-weight="bold"'))
    return "\n".join([*parts, "</svg>", ""])
