"""From geometries, arrays and grids to a C map."""

from __future__ import annotations

from collections.abc import Sequence
from ctypes import byref, c_char_p
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs as c
from ._calls import Run, call
from ._errors import InvalidError
from ._field import Grid
from ._inputs import coordinates, planar_crs, require
from ._native import Floats, Handle, lib

# Shapely geometries, alone or in a sequence, GeoSeries or GeoDataFrame; anything else with a
# __geo_interface__; or the coordinates of one ring or line, or a sequence of those.
Shapes = Any
Bounds = Sequence[float]

FREE, OBSTACLE, HOLE, THIN_WALL = range(4)
_LINE, _RING, _POLYGON, _FIRST_COLLECTION = 1, 2, 3, 4  # Shapely's type numbers


@dataclass
class _Sources:
    """Rings and lines, end to end."""

    roles: NDArray[Any]
    sizes: NDArray[Any]
    points: Floats
    labels: list[str | None] | None = None


@dataclass
class Labelled:
    geometries: list[Any]
    labels: list[str | None]


def _from_shapely(geometries: Any, role: int, labels: list[str | None] | None) -> _Sources:
    shapely = require("shapely", "reading geometries")
    parts = np.array(geometries, object).ravel()
    owners = np.arange(len(parts))
    while (shapely.get_type_id(parts) >= _FIRST_COLLECTION).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owners = owners[index]
    is_line = np.isin(shapely.get_type_id(parts), (_LINE, _RING)) & ~shapely.is_empty(parts)
    rings, ring_parts = shapely.get_rings(parts, return_index=True)
    is_hole = np.diff(ring_parts, prepend=-1) == 0
    ring_roles = np.where(is_hole & (role != THIN_WALL), HOLE, role)

    part_numbers = np.concatenate([ring_parts, np.flatnonzero(is_line)])
    order = np.argsort(part_numbers, kind="stable")
    sources = np.concatenate([rings, parts[is_line]])[order]
    return _Sources(
        np.concatenate([ring_roles, np.full(is_line.sum(), THIN_WALL)])[order],
        shapely.get_num_coordinates(sources),
        shapely.get_coordinates(sources),
        labels and [labels[owner] for owner in owners[part_numbers[order]]],
    )


def _from_arrays(items: Any, role: int, name: str) -> _Sources:
    lines = [items] if np.ndim(items[0][0]) == 0 else items
    if role == FREE and len(lines) > 1:
        raise InvalidError(
            "free: several bare rings could be rooms or holes. Give the outer ring, and the holes "
            "as obstacles=, or use Shapely polygons"
        )
    if isinstance(lines, np.ndarray) and lines.ndim == 3:
        sizes = np.full(len(lines), lines.shape[1])
        return _Sources(np.full(len(lines), role), sizes, coordinates(lines, name))
    arrays = [coordinates(line, name) for line in lines]
    if any(array.ndim != 2 for array in arrays):
        raise InvalidError(f"{name}: each ring or line must have shape (n, 2)")
    sizes = np.array([len(array) for array in arrays])
    return _Sources(np.full(len(arrays), role), sizes, np.concatenate(arrays))


def from_geojson(document: Any) -> Labelled:
    """The geometries of a GeoJSON object, with the ids of their features."""
    shape = require("shapely.geometry", "reading GeoJSON").shape
    if document["type"] == "FeatureCollection":
        features = document["features"]
    else:
        features = [document if document["type"] == "Feature" else {"geometry": document}]
    ids = (each.get("id", (each.get("properties") or {}).get("id")) for each in features)
    return Labelled(
        [shape(feature["geometry"]) if feature.get("geometry") else None for feature in features],
        [None if label is None else str(label) for label in ids],
    )


def joined(parts: Sequence[Labelled]) -> Labelled:
    return Labelled(
        [geometry for part in parts for geometry in part.geometries],
        [label for part in parts for label in part.labels],
    )


def _sources(value: Shapes, role: int, name: str) -> _Sources | None:
    if hasattr(value, "total_bounds"):
        labels: list[str | None] = [str(label) for label in getattr(value, "index", ())]
        return _from_shapely(getattr(value, "geometry", value), role, labels or None)
    if hasattr(value, "geom_type"):
        return _from_shapely([value], role, None)
    value = getattr(value, "__geo_interface__", value)
    if isinstance(value, dict):
        value = from_geojson(value)
    if isinstance(value, Labelled):
        return _from_shapely(value.geometries, role, value.labels)
    if isinstance(value, (str, bytes)) or hasattr(value, "__fspath__"):
        raise TypeError(f"{name}: expected geometry, not text. Map.load reads a file")
    items = value if isinstance(value, np.ndarray) else list(value)
    if len(items) == 0:
        return None
    if items[0] is None or hasattr(items[0], "geom_type"):
        return _from_shapely(items, role, None)
    if isinstance(items[0], dict) or hasattr(items[0], "__geo_interface__"):
        shapes = joined([from_geojson(getattr(item, "__geo_interface__", item)) for item in items])
        return _from_shapely(shapes.geometries, role, shapes.labels)
    if not hasattr(items[0], "__len__") or len(items[0]) == 0:
        raise InvalidError(f"{name}: expected rings or lines of (x, y) points")
    return _from_arrays(items, role, name)


def _add(builder: Handle, sources: _Sources) -> None:
    count = len(sources.roles)
    roles = sources.roles.astype(np.int32)
    offsets = np.concatenate([[0], np.cumsum(sources.sizes)]).astype(np.int64)
    points = np.ascontiguousarray(sources.points, np.float64)
    labels = None
    if sources.labels:
        texts = (c_char_p(None if each is None else each.encode()) for each in sources.labels)
        labels = (c_char_p * count)(*texts)
    call(lib.tv_py_add_sources, builder, count, roles.ctypes, offsets.ctypes, points.ctypes, labels)


def box(bounds: Bounds) -> c.tv_box:
    if len(bounds) != 4:
        raise InvalidError("bounds: expected (x0, y0, x1, y1)")
    return c.tv_box(c.tv_point(*bounds[:2]), c.tv_point(*bounds[2:]))


def _new_builder() -> Handle:
    return Handle(lib.tv_builder_free, pointer=lib.tv_builder_new())


def _finish(builder: Handle) -> Handle:
    run, handle = Run(), Handle(lib.tv_map_free)
    run.call(lib.tv_map_build, builder, run, handle.out)
    return handle


def from_shapes(
    free: Shapes,
    obstacles: Shapes,
    walls: Shapes,
    bounds: Bounds | None,
    frame: c.tv_frame | None = None,
) -> Handle:
    builder, crs = _new_builder(), None
    given = [("free", FREE, free), ("obstacles", OBSTACLE, obstacles), ("walls", THIN_WALL, walls)]
    for name, role, value in given:
        crs = planar_crs(value, name, crs)
        if value is not None and (sources := _sources(value, role, name)):
            _add(builder, sources)
    if bounds is not None:
        call(lib.tv_builder_set_bounds, builder, box(bounds))
    if crs is not None:
        frame = c.tv_frame(crs=crs.encode())
    if frame is not None:
        call(lib.tv_builder_set_frame, builder, byref(frame))
    return _finish(builder)


def from_cells(blocked: ArrayLike, step: float, origin: c.tv_point, angle: float) -> Handle:
    cells = np.ma.filled(blocked, 1)
    if cells.ndim != 2 or cells.dtype.kind not in "biuf":
        raise InvalidError(
            f"blocked: expected a 2D array of numbers, not {cells.dtype}{cells.shape}"
        )
    grid = Grid((origin.x, origin.y), step, cells.shape[1], cells.shape[0], angle)
    builder = _new_builder()
    call(lib.tv_builder_add_grid, builder, grid, np.ascontiguousarray(cells != 0).ctypes)
    return _finish(builder)
