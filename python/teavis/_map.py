"""The map, and every question that it answers."""

from __future__ import annotations

from collections.abc import Sequence
from math import tau
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cover, _field, _graph, _region, _sight
from . import _structs as c
from ._calls import Progress, Run
from ._cover import Cover
from ._field import Field, Grid
from ._graph import Graph, Targets
from ._inputs import Points, View, broadcast, one_point, route_list
from ._map_base import MapBase
from ._native import Floats, Indices, lib
from ._region import Region, Regions
from ._sight import Hit, Hits, Path, Paths


class Map(MapBase):
    """Free space and its walls. A map never changes: threads may share it, and it pickles.

    Queries share these options. In a batch, the first three may be arrays, with a value for each
    observer. Angles are radians, counter-clockwise from +x.

    range: how far an observer sees; None for no limit.
    heading, fov: the axis of the view cone, and its whole opening.
    snap: how far a point outside may move to reach free space.
    threads: 0 for one a processor. The results are the same for every count.
    progress: called now and then with the share done, 0 to 1. It cancels by raising.
    """

    def region(
        self,
        observer: Points,
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        snap: float = 0.0,
        antennae: bool = False,
    ) -> Region:
        """What one observer sees. Raises OutsideError when it is not in free space."""
        view = View((), range, heading, fov, snap, antennae)
        return Region(self._core, self._core.point(observer), view)

    def regions(
        self,
        observers: Points,
        *,
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = tau,
        snap: float = 0.0,
        antennae: bool = False,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Regions:
        """What each observer sees, as ragged arrays that convert to Shapely or GeoPandas."""
        points = self._core.points(observers)
        view = View((len(points),), range, heading, fov, snap, antennae)
        index = observers.index if hasattr(observers, "iloc") else None
        if index is not None and len(index) != len(points):  # a row of x and y is one observer
            index = None
        return Regions(self._core, points, view, threads, progress, index)

    def measures(
        self,
        observers: Points,
        names: str | Sequence[str] | None = None,
        *,
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = tau,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> dict[str, Floats]:
        """For each of `names`, by default all `MEASURES`, an array with NaN for those outside."""
        points = self._core.coordinates(observers)
        view = View(points.shape[:-1], range, heading, fov, snap)
        return _region.measure(self._core, points, names, view, Run(threads, progress))

    def abstract_region(
        self,
        observer: Points,
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        snap: float = 0.0,
    ) -> NDArray[np.void]:
        """The region with no point constructed: records of right and left vertex, and wall."""
        view = View((), range, heading, fov, snap)
        return _region.abstract(self._core, self._core.point(observer), view)

    def expanded_edges(
        self,
        observer: Points,
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        snap: float = 0.0,
    ) -> Indices:
        """The mesh edges that the region expands: a pair of vertices for each expansion."""
        asked = self._core.point(observer), View((), range, heading, fov, snap)
        return self._core.indices(lib.tv_query_expanded_edges, *asked).reshape(-1, 2)

    def sees(
        self,
        a: Points,
        b: Points,
        *,
        range: ArrayLike | None = None,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Any:
        """Whether `a` sees `b`: a bool, or an array as the two broadcast. False when outside."""
        starts, ends = self._core.coordinates(a, "a"), self._core.coordinates(b, "b")
        if starts.ndim == ends.ndim == 1:
            pair = c.tv_point(*starts.tolist()), c.tv_point(*ends.tolist())
            return _sight.sees_one(self._core, *pair, View((), range, snap=snap))
        starts, ends = broadcast(starts, ends)
        view = View(starts.shape[:-1], range, snap=snap)
        return _sight.sees(self._core, starts, ends, view, Run(threads, progress))

    def ray(
        self,
        origin: Points,
        heading: float | None = None,
        *,
        direction: ArrayLike | None = None,
        range: float | None = None,
        snap: float = 0.0,
    ) -> Hit:
        """Where a ray ends. A `direction` vector, unlike a heading, is not rounded."""
        vector = one_point(_sight.directions(self._core, heading, direction), "direction")
        start = self._core.point(origin, "origin")
        return _sight.ray(self._core, start, vector, View((), range, snap=snap))

    def rays(
        self,
        origins: Points,
        heading: ArrayLike | None = None,
        *,
        direction: ArrayLike | None = None,
        range: ArrayLike | None = None,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Hits:
        """Origins and headings broadcast, so one origin and many headings make a lidar scan."""
        vectors = _sight.directions(self._core, heading, direction)
        starts, vectors = broadcast(self._core.coordinates(origins, "origins"), vectors)
        view = View(starts.shape[:-1], range, snap=snap)
        return _sight.rays(self._core, starts, vectors, view, Run(threads, progress))

    def visible_vertices(
        self,
        observer: Points,
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        snap: float = 0.0,
    ) -> Indices:
        """The numbers of the map vertices that the observer sees, rising."""
        view = View((), range, heading, fov, snap)
        return self._core.indices(lib.tv_query_vertices, self._core.point(observer), view)

    def targets(self, points: Points) -> Targets:
        """Locates points once, for `visible_points` or `graph` to look for many times."""
        return Targets(self._core, points)

    def visible_points(
        self,
        observer: Points,
        targets: Targets | Points,
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        snap: float = 0.0,
    ) -> Indices:
        """The numbers of the targets that the observer sees, rising."""
        asked = _graph.located(self._core, targets), View((), range, heading, fov, snap)
        return self._core.indices(lib.tv_query_targets, self._core.point(observer), *asked)

    def graph(
        self,
        among: str | Points = "vertices",
        to: str | Targets | Points = None,
        *,
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = tau,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Graph:
        """Sight among "vertices", "reflex" vertices or points, or from points `to` any of those."""
        run = Run(threads, progress)
        if isinstance(among, str):
            view = View((), range, heading, fov, snap)
            return _graph.among_vertices(self._core, among, to, view, run)
        points = self._core.points(among, "among")
        view = View((len(points),), range, heading, fov, snap)
        return _graph.from_points(self._core, points, to, view, run)

    def path(
        self, start: Points, goal: Points, *, range: float | None = None, snap: float = 0.0
    ) -> Path | None:
        """A shortest path, or None when there is none as short as `range`."""
        ends = self._core.point(start, "start"), self._core.point(goal, "goal")
        return _sight.path(self._core, *ends, View((), range, snap=snap))

    def paths(
        self,
        starts: Points,
        goals: Points,
        *,
        range: ArrayLike | None = None,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Paths:
        """A shortest path for each pair. Either side may be a single point."""
        ends = broadcast(self._core.points(starts, "starts"), self._core.points(goals, "goals"))
        view = View((len(ends[0]),), range, snap=snap)
        return _sight.paths(self._core, *ends, view, Run(threads, progress))

    def cover(
        self,
        observers: Points,
        *,
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = tau,
        snap: float = 0.0,
        deviation: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Cover:
        """What the observers see in all. Arcs are sampled as by `Region.polygons`."""
        points = self._core.points(observers)
        view = View((len(points),), range, heading, fov, snap)
        return _cover.cover(self._core, points, None, deviation, view, Run(threads, progress))

    def cover_route(
        self,
        route: Points,
        *,
        range: float | None = None,
        snap: float = 0.0,
        deviation: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Cover:
        """What is seen from anywhere on a line of points, or on Shapely lines, exactly."""
        (points, routes), view = route_list(route, self.crs), View((), range, snap=snap)
        return _cover.cover(self._core, points, routes, deviation, view, Run(threads, progress))

    def grid(self, step: float) -> Grid:
        """The cells of that size over the whole map, from the low corner of its bounds."""
        return _field.grid_over(self._core, step)

    def field(
        self,
        step: float | Grid,
        names: str | Sequence[str] | None = "area",
        *,
        range: float | None = None,
        heading: float = 0.0,
        fov: float = tau,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Field:
        """Measures at the centre of each cell of a grid, which a step stands for."""
        grid, view = _field.grid_over(self._core, step), View((), range, heading, fov)
        return _field.measure(self._core, grid, names, view, Run(threads, progress))

    def field_seen(
        self,
        step: float | Grid,
        observers: Points,
        *,
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = tau,
        snap: float = 0.0,
        threads: int = 0,
        progress: Progress | None = None,
    ) -> Field:
        """How many of the observers see the centre of each cell, under the name "seen"."""
        grid, points = _field.grid_over(self._core, step), self._core.points(observers)
        view = View((len(points),), range, heading, fov, snap)
        return _field.count_seen(self._core, grid, points, view, Run(threads, progress))
