"""Sight lines, rays and shortest paths."""

from __future__ import annotations

from ctypes import byref, c_bool, c_void_p
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs as c
from . import _svg
from ._calls import Run, call
from ._core import Core
from ._errors import Status
from ._inputs import View, require
from ._native import Floats, Indices, Offsets, copy_out, lib
from ._ragged import Ragged

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True)
class Hit:
    """Where a ray ends. `wall` is None if the range ends first, `vertex` unless it ends on one."""

    distance: float
    point: tuple[float, float]
    wall: int | None
    vertex: int | None


@dataclass(frozen=True, eq=False)
class Hits:
    """The same for many rays, with -1 for None, and NaN where `status` is `Status.OUTSIDE`."""

    status: Indices
    distance: Floats
    point: Floats
    wall: Indices
    vertex: Indices


@dataclass(frozen=True, eq=False)
class Path:
    """The start, each corner turned at and the goal, and their map vertices: -1 at the ends."""

    length: float
    points: Floats
    vertices: Indices
    _core: Core = field(repr=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.points.tolist()}

    def to_shapely(self) -> shapely.LineString:
        line: shapely.LineString = require("shapely", "making a line").LineString(self.points)
        return line

    def _repr_svg_(self) -> str | None:
        return _svg.draw(self._core, lines=[self.points], marks=self.points[[0, -1]])


@dataclass(frozen=True, eq=False)
class Paths:
    """Path i is `points[offsets[i]:offsets[i + 1]]`. Its length is NaN unless its status is OK."""

    status: Indices
    length: Floats
    points: Floats
    vertices: Indices
    offsets: Offsets

    def __len__(self) -> int:
        return len(self.status)

    def to_shapely(self) -> NDArray[np.object_]:
        """A LineString for each path, or None where there is none."""
        lines = np.full(len(self), None, object)
        if len(self.points):
            owners = np.repeat(np.arange(len(self)), np.diff(self.offsets))
            require("shapely", "making lines").linestrings(self.points, indices=owners, out=lines)
        return lines


def sees_one(core: Core, start: c.tv_point, end: c.tv_point, view: View) -> bool:
    visible = c_bool()
    with core.query() as query:
        call(lib.tv_query_sees, query, start, end, view, byref(visible))
    return visible.value


def sees(core: Core, starts: Floats, ends: Floats, view: View, run: Run) -> NDArray[np.bool_]:
    visible = np.empty(starts.shape[:-1], np.bool_)
    asked = (core, starts.ctypes, ends.ctypes, visible.size, view, run)
    run.call(lib.tv_batch_sees, *asked, visible.ctypes, None)
    return visible


def directions(core: Core, heading: ArrayLike | None, direction: ArrayLike | None) -> Floats:
    if (heading is None) == (direction is None):
        raise TypeError("give either heading or direction")
    if direction is not None:
        return core.coordinates(direction, "direction")
    angles = np.array(heading, np.float64, order="C")
    vectors = np.empty((*angles.shape, 2))
    lib.tv_py_directions(angles.ctypes, angles.size, vectors.ctypes)
    return vectors


def ray(core: Core, origin: c.tv_point, vector: c.tv_point, view: View) -> Hit:
    hit = c.tv_hit()
    with core.query() as query:
        core.ask(lib.tv_query_ray, query, origin, vector, view, byref(hit))
    wall, vertex = (None if number < 0 else number for number in (hit.wall, hit.vertex))
    return Hit(hit.distance, (hit.point[0], hit.point[1]), wall, vertex)


def rays(core: Core, origins: Floats, vectors: Floats, view: View, run: Run) -> Hits:
    hits: NDArray[Any] = np.empty(origins.shape[:-1], np.dtype(c.tv_hit))
    asked = (core, origins.ctypes, vectors.ctypes, hits.size, view, run)
    run.call(lib.tv_batch_rays, *asked, hits.ctypes)
    return Hits(hits["status"], hits["distance"], hits["point"], hits["wall"], hits["vertex"])


def path(core: Core, start: c.tv_point, goal: c.tv_point, view: View) -> Path | None:
    lent, visible = c_void_p(), c_bool()
    with core.query() as query:
        status = call(lib.tv_query_path, query, start, goal, view, byref(lent))
        if status == Status.OUTSIDE:
            start_status = call(lib.tv_query_sees, query, start, start, view, byref(visible))
            raise core.outside(goal if start_status == Status.OK else start)
        if status == Status.UNREACHABLE:
            return None
        raw = c.tv_path.from_address(lent.value or 0)
        points = copy_out(raw.points, np.float64, raw.count, 2)
        return Path(raw.length, points, copy_out(raw.vertices, np.int32, raw.count), core)


def paths(core: Core, starts: Floats, goals: Floats, view: View, run: Run) -> Paths:
    asked = (core, starts.ctypes, goals.ctypes, len(starts), view)
    found = Ragged(len(starts)).gather(lib.tv_batch_paths, asked, run, lib.tv_py_keep_path)
    return Paths(found.status, found.lengths, found.points(), found.vertices(), found.offsets)
