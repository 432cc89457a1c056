"""What one observer sees, and what each of many sees."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from ctypes import byref, c_void_p
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _structs as c
from . import _svg
from ._calls import Progress, Run, call
from ._core import Core
from ._errors import Status
from ._inputs import View, measure_numbers, require
from ._native import MEASURES, Floats, Handle, Indices, Offsets, borrow, copy_out, lib
from ._polygons import Polygons, from_visit, gathered, group
from ._ragged import Ragged

if TYPE_CHECKING:
    import geopandas
    import shapely


class VertexKind(IntEnum):
    """What a region's vertex is, when it is not a map vertex."""

    RAY_HIT = -2
    OBSERVER = -3
    AT_RANGE = -4


class EdgeKind(IntEnum):
    """What a region's edge is, when it is not part of a wall."""

    OCCLUDING = -5
    ARC = -6
    CONE_SIDE = -7
    ANTENNA = -8
    SEAM = -9


class _Measure:
    def __set_name__(self, owner: type, name: str) -> None:
        self._number = MEASURES.index(name)

    def __get__(self, region: Region | None, owner: type | None = None) -> float:
        if region is None:
            raise AttributeError("a measure belongs to one region")
        value: float = lib.tv_region_measure(region._handle, self._number)
        return value


class Region:
    """A visibility region, from `Map.region`. Its measures are exact on arcs."""

    area = _Measure()
    perimeter = _Measure()
    wall_length = _Measure()
    occlusivity = _Measure()
    compactness = _Measure()
    drift = _Measure()
    drift_angle = _Measure()
    min_distance = _Measure()
    max_distance = _Measure()

    def __init__(self, core: Core, observer: c.tv_point, view: View) -> None:
        self._core, self._asked = core, (observer, view)
        self._handle, lent = Handle(lib.tv_region_free), c_void_p()
        with core.query() as query:
            core.ask(lib.tv_query_region, query, observer, view, byref(lent))
            call(lib.tv_region_copy, lent, self._handle.out)
        self._raw = c.tv_region.from_address(self._handle.address)

    def __reduce__(self) -> tuple[Any, ...]:
        return Region, (self._core, *self._asked)

    def __repr__(self) -> str:
        return f"<teavis.Region from {self.observer}, area {self.area:.6g}>"

    @property
    def observer(self) -> tuple[float, float]:
        """Where the observer stands, after snapping."""
        return self._raw.observer.x, self._raw.observer.y

    @property
    def range(self) -> float:
        return float(self._raw.range)

    @property
    def expansions(self) -> int:
        return int(self._raw.expansions)

    @property
    def points(self) -> Floats:
        """The corners, counter-clockwise and not closed. An arc is given by its ends alone."""
        return borrow(self._handle, self._raw.points, np.float64, self._raw.count, 2)

    @property
    def vertices(self) -> Indices:
        """For each point, its map vertex or a `VertexKind`."""
        return borrow(self._handle, self._raw.vertices, np.int32, self._raw.count)

    @property
    def edges(self) -> Indices:
        """From each point to the next of its lobe, the wall or an `EdgeKind`."""
        return borrow(self._handle, self._raw.edges, np.int32, self._raw.count)

    @property
    def lobe_offsets(self) -> Offsets:
        """Lobe i is `points[lobe_offsets[i]:lobe_offsets[i + 1]]`."""
        if self._raw.lobe_count == 0:
            return np.zeros(1, np.int64)
        return copy_out(self._raw.lobes, np.intp, self._raw.lobe_count + 1).astype(np.int64)

    @property
    def hit_walls(self) -> Indices:
        """For each point that is a ray hit, the wall under it; -1 for the others."""
        walls = np.empty(self._raw.count, np.int32)
        lib.tv_py_hit_walls(self._handle, walls.ctypes)
        return walls

    @property
    def walls(self) -> dict[int, float]:
        """The walls seen, each with the length of its visible parts."""
        seen = (c.tv_seen_wall * self._raw.count)()
        return {each.wall: each.length for each in seen[: lib.tv_region_walls(self._handle, seen)]}

    def polygons(self, deviation: float = 0.0) -> Polygons:
        """Valid polygons, whose chords stray from arcs by `deviation` (0: range / 10,000)."""
        return from_visit(lib.tv_py_keep_export, self._handle, deviation)

    def to_shapely(self, deviation: float = 0.0) -> shapely.Polygon | shapely.MultiPolygon:
        return self.polygons(deviation).to_shapely()

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.polygons().__geo_interface__

    def _repr_svg_(self) -> str | None:
        return _svg.draw(self._core, seen=self.polygons(), marks=np.array([self.observer]))


def abstract(core: Core, observer: c.tv_point, view: View) -> NDArray[np.void]:
    lent = c_void_p()
    with core.query() as query:
        core.ask(lib.tv_query_abstract_region, query, observer, view, byref(lent))
        raw = c.tv_abstract_region.from_address(lent.value or 0)
        return copy_out(raw.spans, np.dtype(c.tv_span), raw.count)


def measure(
    core: Core, observers: Floats, names: str | Sequence[str] | None, view: View, run: Run
) -> dict[str, Floats]:
    listed, numbers = measure_numbers(names)
    values = np.empty((len(listed), *observers.shape[:-1]))
    asked = (core, observers.ctypes, observers.size // 2, view, run)
    run.call(lib.tv_batch_measures, *asked, numbers.ctypes, len(numbers), values.ctypes, None)
    return dict(zip(listed, values, strict=True))


class Regions:
    """The regions of many observers as ragged arrays, from `Map.regions`.

    Observer i has `points[offsets[i]:offsets[i + 1]]`, laid out as in `Region`, and none when
    `status[i]` is `Status.OUTSIDE`. `lobe_offsets` cuts `points` into rings. Points alone are
    kept, since they fill gigabytes: flags and polygons are computed when asked for.
    """

    def __init__(
        self,
        core: Core,
        observers: Floats,
        view: View,
        threads: int,
        progress: Progress | None,
        index: Any,
    ) -> None:
        self._core, self._view, self._threads, self._index = core, view, threads, index
        self.observers: Floats = observers.copy()
        self.observers.flags.writeable = False
        ragged = self._gather(lib.tv_py_keep_region, progress)
        self.points: Floats = ragged.points()
        self.offsets: Offsets = ragged.offsets
        self.lobe_offsets: Offsets = ragged.ring_offsets()
        self.status: Indices = ragged.status

    def _gather(self, visitor: Any, progress: Progress | None, deviation: float = 0.0) -> Ragged:
        asked = (self._core, self.observers.ctypes, len(self), self._view)
        run = Run(self._threads, progress)
        return Ragged(len(self), deviation).gather(lib.tv_batch_regions, asked, run, visitor)

    @cached_property
    def _flags(self) -> tuple[Indices, Indices]:
        ragged = self._gather(lib.tv_py_keep_flags, None)
        return ragged.vertices(), ragged.edges()

    @property
    def vertices(self) -> Indices:
        """For each point, its map vertex or a `VertexKind`."""
        return self._flags[0]

    @property
    def edges(self) -> Indices:
        """From each point to the next of its lobe, the wall or an `EdgeKind`."""
        return self._flags[1]

    def __len__(self) -> int:
        return len(self.observers)

    def __getitem__(self, index: int) -> Region | None:
        """One observer's region, or None when it is outside."""
        if self.status[operator.index(index)] != Status.OK:
            return None
        return Region(self._core, c.tv_point(*self.observers[index]), self._view.of(index))

    def __iter__(self) -> Iterator[Region | None]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<teavis.Regions of {len(self)} observers, {np.count_nonzero(self.status)} outside>"

    def to_shapely(self, deviation: float = 0.0) -> NDArray[np.object_]:
        """A valid polygon for each observer, or None when it is outside."""
        ragged = self._gather(lib.tv_py_keep_export, None, deviation)
        shapes = group(gathered(ragged), ragged.offsets)
        shapes[self.status != Status.OK] = None
        return shapes

    def to_geopandas(self, deviation: float = 0.0) -> geopandas.GeoDataFrame:
        """x, y, the measures and the polygon, in the map's CRS and under the observers' index."""
        make = require("geopandas", "making a GeoDataFrame").GeoDataFrame
        columns = {"x": self.observers[:, 0], "y": self.observers[:, 1]}
        columns |= measure(self._core, self.observers, None, self._view, Run(self._threads))
        shapes = self.to_shapely(deviation)
        frame: geopandas.GeoDataFrame = make(
            columns, index=self._index, geometry=shapes, crs=self._core.crs
        )
        return frame

    def _repr_svg_(self) -> str | None:
        if len(self.points) > _svg.MOST_POINTS:
            return None
        seen = gathered(self._gather(lib.tv_py_keep_export, None))
        return _svg.draw(self._core, seen=seen, marks=self.observers[self.status == Status.OK])
