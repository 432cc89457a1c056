"""Small pictures for notebooks, in the colours of the command's."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ._core import Core
from ._native import Floats
from ._polygons import Polygons

MOST_POINTS = 200_000  # past this a notebook shows text, rather than freeze
_WIDTH, _HEIGHT = 640, 480
_SOLID, _FLOOR, _INK, _BLUE = "#364152", "#f7f6f2", "#1e2733", "#2166c4"
_LIGHT, _LIGHT_EDGE = "#ffb020", "#d97c00"


def _wall_loops(core: Core) -> Iterator[Floats]:
    following, starts = core.walls["next"].tolist(), core.vertices[core.walls["from"]]
    for first in range(len(following)):
        loop, wall = [], first
        while (after := following[wall]) >= 0:
            loop.append(wall)
            following[wall], wall = -1, after
        if loop:
            yield starts[loop]


class _Page:
    """Pixels, since a browser's single precision cannot hold coordinates in the millions."""

    def __init__(self, core: Core, subject: Floats) -> None:
        low, high = np.reshape(core.bounds, (2, 2))
        if len(subject):
            size = np.ptp(subject, axis=0).max()
            if 0 < size < (high - low).max() / 4:
                low = np.maximum(low, subject.min(axis=0) - size / 2)
                high = np.minimum(high, subject.max(axis=0) + size / 2)
        margin = (high - low).max() / 50
        size = high - low + 2 * margin
        self._corner = np.array([low[0] - margin, high[1] + margin])
        self._scale = (np.array([_WIDTH, _HEIGHT]) / size).min()
        self.width, self.height = np.ceil(size * self._scale - 1e-6).astype(int)

    def place(self, points: Floats) -> list[str]:
        pixels = (points - self._corner) * (self._scale, -self._scale)
        return [f"{x:.1f} {y:.1f}" for x, y in pixels.tolist()]

    def path(self, lines: Iterable[Floats], ending: str = "Z") -> str:
        data = "".join(f"M{' '.join(self.place(line))}{ending}" for line in lines if len(line))
        return f'<path d="{data}"/>'


def draw(
    core: Core,
    seen: Polygons | None = None,
    lines: Sequence[Floats] = (),
    marks: Floats | None = None,
) -> str | None:
    nothing = np.empty((0, 2))
    marks = nothing if marks is None else marks
    subject = np.concatenate([seen.points if seen else nothing, *lines])
    if len(core.walls) + len(subject) + len(marks) > MOST_POINTS:
        return None
    page = _Page(core, subject)
    walls, shapes = page.path(_wall_loops(core)), ""
    if seen:
        rings = [seen.points[start:end] for start, end in pairwise(seen.ring_offsets)]
        shapes = "".join(page.path(rings[a:b]) for a, b in pairwise(seen.polygon_offsets))
    dots = f'd="{"".join(f"M{place}h.01" for place in page.place(marks))}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{page.width}" height="{page.height}" '
        f'viewBox="0 0 {page.width} {page.height}" style="max-width:100%;height:auto" '
        'stroke-linejoin="round" stroke-linecap="round">'
        f'<rect width="100%" height="100%" fill="{_SOLID}"/><g fill="{_FLOOR}">{walls}</g>'
        f'<g fill="{_LIGHT}" fill-opacity=".55" stroke="{_LIGHT_EDGE}">{shapes}</g>'
        f'<g fill="none" stroke="{_INK}" stroke-width="1.25">{walls}</g>'
        f'<g fill="none" stroke="{_BLUE}" stroke-width="2.5">'
        f"{page.path(lines, '')}</g>"
        f'<path {dots} stroke="#fff" stroke-width="11"/>'
        f'<path {dots} stroke="{_BLUE}" stroke-width="8"/></svg>'
    )
