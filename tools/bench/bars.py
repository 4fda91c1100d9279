"""Draws the ratios as an SVG bar chart on a logarithmic scale."""
from __future__ import annotations

import math

from latchkey_tool.chart import STYLES, text_draw

WIDTH, LEFT, RIGHT, TOP, BAR = 720, 140, 660, 64, 14


def bars_draw(title: str, series: dict[str, dict[str, float]]) -> str:
    """Each series has a ratio for each workload. Bars start at 1."""
    ratios = [ratio for values in series.values() for ratio in values.values()]
    low, high = math.floor(math.log2(min(1, *ratios))), math.ceil(math.log2(max(2, *ratios)))
    names = list(next(iter(series.values())))
    row = BAR * len(series) + 10
    bottom = TOP + row * len(names)

    def x_of(ratio: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (math.log2(ratio) - low) / (high - low), 1)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" font-family="sans-serif" '
             'font-size="13"><rect width="100%" height="100%" fill="white"/>',
             text_draw(16, 26, title, 'font-size="17" font-weight="bold"')]
    for power in range(low, high + 1):
        parts.append(f'<path d="M{x_of(2 ** power)} {TOP - 4}V{bottom}" stroke="{"#ddd" if power else "#333"}"/>')
        parts.append(text_draw(x_of(2 ** power), bottom + 18, f"{2 ** power:g}×"))
    for index, name in enumerate(names):
        parts.append(text_draw(LEFT - 8, TOP + row * index + row / 2, name, 'text-anchor="end"'))
    for index, (label, values) in enumerate(series.items()):
        colour = STYLES[index % len(STYLES)][0]
        parts.append(text_draw(LEFT + 90 * index, 50, f"■ {label}", f'fill="{colour}" font-weight="bold"'))
        for position, ratio in enumerate(values.values()):
            y, (start, end) = TOP + row * position + BAR * index, sorted((x_of(1), x_of(ratio)))
            parts.append(f'<rect x="{start}" y="{y}" width="{end - start:.1f}" height="{BAR - 2}" fill="{colour}"/>')
            parts.append(text_draw(end + 5, y + BAR - 4, f"{ratio:.1f}", 'font-size="11"'))
    return "\n".join([*parts, "</svg>", ""])
