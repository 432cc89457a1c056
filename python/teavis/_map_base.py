"""The half of Map that is no query: making, keeping and describing a map, and its mesh."""

from __future__ import annotations

import math
import os
from ctypes import byref, c_double
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _build, _load, _svg
from ._build import Bounds, Shapes
from ._calls import Progress, Run, Weight, call, whole
from ._core import Core
from ._errors import InvalidError
from ._inputs import Points, choice, one_point
from ._native import MESH_KINDS, Floats, Handle, Indices, borrow, lib

if TYPE_CHECKING:
    from typing_extensions import Self

MeshKind = Literal["cdt", "optimal", "minvt", "maxvt", "min-length", "max-length", "custom"]


class MapBase:
    def __init__(
        self,
        free: Shapes = None,
        obstacles: Shapes = None,
        walls: Shapes = None,
        *,
        bounds: Bounds | None = None,
    ) -> None:
        """Free space is the union of `free` less that of `obstacles`, and lines are thin walls.

        Each takes Shapely or GeoPandas objects, GeoJSON or coordinates, valid or not. With no free
        polygon, free space is `bounds` (x0, y0, x1, y1), or else the extent plus 10% a side.
        """
        self._core = Core(_build.from_shapes(free, obstacles, walls, bounds))

    @classmethod
    def _of(cls, core: Core) -> Self:
        made = cls.__new__(cls)
        made._core = core
        return made

    @classmethod
    def from_grid(
        cls, blocked: ArrayLike, *, step: float = 1.0, origin: Points = (0, 0), angle: float = 0.0
    ) -> Self:
        """Cell `blocked[row, column]` is free when it is 0. Row 0 has the lowest y."""
        return cls._of(Core(_build.from_cells(blocked, step, one_point(origin, "origin"), angle)))

    @classmethod
    def load(
        cls,
        path: str | os.PathLike[str],
        *,
        polygons: Literal["free", "obstacles", "rooms"] = "free",
        bounds: Bounds | None = None,
        coords: Literal["planar", "project"] | None = None,
        unknown: Literal["blocked", "free"] = "blocked",
    ) -> Self:
        """Reads .tvm, WKT, GeoJSON, TriVis text, Polyanya, Moving AI, VisiLibity, .poly or PGM.

        Longitudes and latitudes are refused, unless `coords="project"` asks for a map in metres.
        """
        return cls._of(_load.load(path, polygons, bounds, coords, unknown))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the map and its mesh as .tvm, replacing the file whole or not at all."""
        name = os.fsencode(path)
        if b"\0" in name:
            raise InvalidError("the path holds a null character")
        call(lib.tv_map_save, self._core, name)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return cls._of(Core.decode(data))

    def to_bytes(self) -> bytes:
        """The contents of a .tvm file."""
        return self._core.encode()

    def optimized(
        self,
        kind: MeshKind | None = None,
        *,
        range: float | None = None,
        workload: Points = None,
        sample_distance: float | None = None,
        penalize: float = 0.0,
        weight: Weight | None = None,
        patch_size: int = 0,
        iterations: int = 0,
        time_limit: float | None = None,
        seed: int = 0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Self:
        """The same map on another mesh: "optimal", or "custom" when `weight(a, b)` is given."""
        kind = kind or ("optimal" if weight is None else "custom")
        if (kind == "custom") != (weight is not None):
            raise InvalidError("weight= and kind='custom' go together")
        options, run = lib.tv_mesh_defaults(), Run(threads, progress)
        options.kind = choice("kind", kind, MESH_KINDS)
        options.range = math.inf if range is None else range
        options.time_limit = math.inf if time_limit is None else time_limit
        options.penalize, options.seed = penalize, whole("seed", seed, 64)
        options.patch_size = whole("patch_size", patch_size, 31)
        options.iterations = whole("iterations", iterations, 31)
        if sample_distance is not None:
            options.sample_distance = sample_distance
        if workload is not None:
            observers = self._core.points(workload, "workload")
            if len(observers) == 0:
                raise InvalidError("workload: there are no points")
            options.workload, options.workload_count = observers.ctypes.data, len(observers)
        if weight is not None:
            run.lend_weight(options, weight)
        handle = Handle(lib.tv_map_free)
        run.call(lib.tv_map_optimize, self._core, byref(options), run, handle.out)
        return self._of(Core(handle))

    def expected_expansions(self, *, threads: int = 0, progress: Progress | None = None) -> float:
        """The exact mean expansions of a uniform observer with no range."""
        run, mean = Run(threads, progress), c_double()
        run.call(lib.tv_map_expected_expansions, self._core, run, byref(mean))
        return mean.value

    @property
    def vertices(self) -> Floats:
        """Shape (n, 2). Vertices and walls keep their numbers under every mesh."""
        return self._core.vertices

    @property
    def walls(self) -> NDArray[np.void]:
        """Records of from, to, next, back, source and segment, with free space on the left."""
        return self._core.walls

    @property
    def triangles(self) -> Indices:
        info = self._core.info
        return borrow(self._core, info.triangles, np.int32, info.triangle_count, 3)

    @property
    def area(self) -> float:
        return float(self._core.info.area)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self._core.bounds

    @property
    def hole_count(self) -> int:
        return int(self._core.info.hole_count)

    @property
    def component_count(self) -> int:
        return int(self._core.info.component_count)

    @property
    def mesh(self) -> str:
        return MESH_KINDS[int(self._core.info.mesh)]

    @property
    def crs(self) -> str | None:
        """The system of the map's coordinates, in a form that GeoPandas takes."""
        return self._core.crs

    def label(self, wall: int) -> str | None:
        """The GeoJSON id or GeoDataFrame index of the feature that a wall came from."""
        source = int(self.walls[whole("wall", wall, 31)]["source"])
        label: bytes | None = lib.tv_map_label(self._core, source)
        return None if label is None else label.decode(errors="replace")

    def to_map(self, points: Points) -> Floats:
        """From longitude and latitude, for a map loaded with `coords="project"`."""
        return self._core.convert(points, to_map=True)

    def from_map(self, points: Points) -> Floats:
        """To longitude and latitude, for a map loaded with `coords="project"`."""
        return self._core.convert(points, to_map=False)

    def locate(self, points: Points) -> Indices:
        """A triangle that holds each point, or -1 outside free space."""
        array = self._core.coordinates(points, "points")
        found = np.empty(array.shape[:-1], np.int32)
        lib.tv_py_locate(self._core, array.ctypes, found.size, found.ctypes)
        return found

    def contains(self, points: Points) -> NDArray[np.bool_]:
        """Whether each point is in free space, walls included."""
        return self.locate(points) >= 0

    def snap(self, points: Points, distance: float) -> Floats:
        """The nearest point of free space to each point, or NaN if it is beyond `distance`."""
        if not distance >= 0:
            raise InvalidError(f"distance must be 0 or more, not {distance}")
        moved = self._core.coordinates(points, "points").copy()
        lib.tv_py_snap(self._core, moved.ctypes, moved.size // 2, distance)
        return moved

    def sample(self, count: int, *, seed: int = 0, first: int = 0) -> Floats:
        """Uniform points in free space: `count` from number `first` of the sequence of `seed`."""
        points = np.empty((whole("count", count, 63), 2))
        sequence = whole("seed", seed, 64), whole("first", first, 63)
        lib.tv_map_sample(self._core, *sequence, len(points), points.ctypes)
        return points

    def __repr__(self) -> str:
        return f"<teavis.Map of {len(self.vertices)} vertices, area {self.area:.6g}, {self.mesh}>"

    def _repr_svg_(self) -> str | None:
        return _svg.draw(self._core)
