"""What a set of observers, or a route, sees in all."""

from __future__ import annotations

from ctypes import byref
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _structs as c
from . import _svg
from ._calls import Run
from ._core import Core
from ._inputs import View
from ._native import Floats, Handle, Offsets, lib
from ._polygons import Polygons, from_visit


@dataclass(frozen=True, eq=False)
class Cover:
    """The area seen, its share of free space, and how many of the points given were outside."""

    area: float
    fraction: float
    outside_count: int
    seen: Polygons = field(repr=False)
    unseen: Polygons = field(repr=False)
    _core: Core = field(repr=False)
    _points: Floats = field(repr=False)
    _routes: Offsets | None = field(repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.seen.__geo_interface__

    def _repr_svg_(self) -> str | None:
        if self._routes is not None:
            lines = np.split(self._points, self._routes[1:-1])
            return _svg.draw(self._core, seen=self.seen, lines=lines)
        return _svg.draw(self._core, seen=self.seen, marks=self._points)


def cover(
    core: Core, points: Floats, routes: Offsets | None, deviation: float, view: View, run: Run
) -> Cover:
    options, handle = lib.tv_cover_defaults(), Handle(lib.tv_cover_free)
    options.deviation = deviation
    if routes is not None:
        starts = routes.astype(np.uintp)
        options.routes, options.route_count = starts.ctypes.data, len(starts) - 1
    function = lib.tv_cover_points if routes is None else lib.tv_cover_route
    run.call(function, core, points.ctypes, len(points), view, byref(options), run, handle.out)
    raw = c.tv_cover.from_address(handle.address)
    seen = from_visit(lib.tv_py_keep_polygons, byref(raw.seen))
    unseen = from_visit(lib.tv_py_keep_polygons, byref(raw.unseen))
    figures = (raw.area, raw.fraction, raw.outside_count)
    return Cover(*figures, seen, unseen, core, points.copy(), routes)
