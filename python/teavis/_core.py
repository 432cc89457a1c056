"""The C map that a Map and its results share, and the queries that threads borrow."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _structs as c
from ._calls import call
from ._errors import InvalidError, OutsideError, Status
from ._inputs import Points, convert, coordinates, one_point, point_list
from ._native import Floats, Handle, Indices, borrow, copy_out, lib


class Core:
    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._as_parameter_ = handle._as_parameter_
        self._idle: list[Handle] = []
        self.info: c.tv_map_info = lib.tv_map_describe(handle).contents
        frame, box = self.info.frame, self.info.bounds
        self.crs: str | None = frame.crs.decode(errors="replace") if frame.crs else None
        if frame.lonlat:
            self.crs = f"+proj=ortho +lat_0={frame.origin.y} +lon_0={frame.origin.x} +ellps=WGS84"
        self.bounds: tuple[float, float, float, float] = box.min.x, box.min.y, box.max.x, box.max.y

    @property
    def vertices(self) -> Floats:
        return borrow(self._handle, self.info.vertices, np.float64, self.info.vertex_count, 2)

    @property
    def walls(self) -> NDArray[np.void]:
        return borrow(self._handle, self.info.walls, np.dtype(c.tv_wall), self.info.wall_count)

    @staticmethod
    def decode(data: bytes) -> Core:
        buffer, handle = np.frombuffer(data, np.uint8), Handle(lib.tv_map_free)
        call(lib.tv_map_decode, buffer.ctypes, len(buffer), handle.out)
        return Core(handle)

    def encode(self) -> bytes:
        buffer = np.empty(lib.tv_map_encoded_size(self), np.uint8)
        call(lib.tv_map_encode, self, buffer.ctypes, len(buffer))
        return buffer.tobytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return Core.decode, (self.encode(),)

    def __deepcopy__(self, memo: object) -> Core:
        return self

    @contextmanager
    def query(self) -> Iterator[Handle]:
        """A query that no other thread has. Copy its result before giving it back."""
        try:
            query = self._idle.pop()
        except IndexError:
            query = Handle(lib.tv_query_free, parent=self._handle)
            call(lib.tv_query_new, self, query.out)
        try:
            yield query
        finally:
            self._idle.append(query)

    def ask(self, function: Any, query: Handle, observer: c.tv_point, *rest: object) -> None:
        if call(function, query, observer, *rest) == Status.OUTSIDE:
            raise self.outside(observer)

    def indices(self, function: Any, observer: c.tv_point, *rest: object) -> Indices:
        """The answer of a query that fills a tv_indices."""
        found = c.tv_indices()
        with self.query() as query:
            self.ask(function, query, observer, *rest, byref(found))
            return copy_out(found.items, np.int32, found.count)

    def point(self, value: Points, name: str = "observer") -> c.tv_point:
        return one_point(value, name, self.crs)

    def points(self, value: Points, name: str = "observers") -> Floats:
        return point_list(value, name, self.crs)

    def coordinates(self, value: Points, name: str = "observers") -> Floats:
        return coordinates(value, name, self.crs)

    def convert(self, value: Points, to_map: bool) -> Floats:
        if not self.info.frame.lonlat:
            raise InvalidError("this map was not made from longitude and latitude")
        if hasattr(value, "total_bounds"):
            raise InvalidError("convert GeoPandas objects with to_crs, to and from map.crs")
        return convert(self.info.frame, coordinates(value, "points"), to_map)

    def outside(self, point: c.tv_point) -> OutsideError:
        x0, y0, x1, y1 = self.bounds
        if x0 <= point.x <= x1 and y0 <= point.y <= y1:
            hint = "snap= moves a point that is near it; polygons to avoid go in obstacles="
        else:
            hint = f"the map spans ({x0:.9g}, {y0:.9g}) to ({x1:.9g}, {y1:.9g})"
        return OutsideError(f"({point.x}, {point.y}) is outside free space: {hint}")
