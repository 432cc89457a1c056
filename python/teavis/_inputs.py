"""From what users pass to what C takes: points, view options and names."""

from __future__ import annotations

import importlib
import math
import warnings
from collections.abc import Sequence
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _structs as c
from ._errors import InvalidError
from ._native import MEASURES, Floats, Indices, Offsets, lib

# Coordinates in an array of shape (..., 2), Shapely points, or a GeoSeries or GeoDataFrame of them.
Points = Any


def require(module: str, purpose: str) -> Any:
    """Imports an optional dependency."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error


def planar_crs(value: object, name: str, expected: str | None) -> str | None:
    """The system of a GeoPandas object, which must be planar and match any that is expected."""
    crs = getattr(value, "crs", None)
    if crs is None or not hasattr(crs, "is_geographic"):
        return expected
    if crs.is_geographic:
        raise InvalidError(
            f"{name}: the CRS, {crs.name}, is in degrees, which are not lengths. "
            "Project first, as with frame.to_crs(frame.estimate_utm_crs())"
        )
    if expected is not None and crs != expected:
        raise InvalidError(
            f"{name}: the CRS, {crs.name}, is not the map's. Use .to_crs({expected!r}) first"
        )
    return expected or str(crs.to_string())


def _point_coordinates(geometries: Any, name: str) -> Floats:
    shapely = require("shapely", "reading geometries")
    if geometries.ndim == 0 and geometries.item().geom_type == "MultiPoint":
        return np.asarray(shapely.get_coordinates(geometries))
    wrong = (shapely.get_type_id(geometries) != 0) | shapely.is_empty(geometries)
    if wrong.any():
        index = int(np.argmax(wrong))
        found = geometries.flat[index]
        raise InvalidError(f"{name}: item {index} is {str(found)[:40]}, not a point")
    return np.asarray(shapely.get_coordinates(geometries)).reshape(*geometries.shape, 2)


def coordinates(value: Points, name: str, crs: str | None = None) -> Floats:
    """A C array of shape (..., 2): `value` itself, if it is one."""
    if hasattr(value, "total_bounds"):
        planar_crs(value, name, crs)
        value = getattr(value, "geometry", value)
    if np.ma.is_masked(value):
        raise InvalidError(f"{name}: some values are masked")
    array = np.asarray(value)
    if array.dtype == object and any(hasattr(item, "geom_type") for item in array.flat):
        array = _point_coordinates(array, name)
    if array.dtype.kind not in "fiuO":
        raise TypeError(f"{name}: expected numbers or Shapely points, not {array.dtype} values")
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.shape[-1:] != (2,):
        raise InvalidError(f"{name}: expected x and y on the last axis, not shape {array.shape}")
    return np.require(array, np.float64, ["C", "A"])


def point_list(value: Points, name: str, crs: str | None = None) -> Floats:
    array = coordinates(value, name, crs)
    if array.ndim > 2:
        raise InvalidError(f"{name}: expected shape (n, 2), not {array.shape}")
    return array.reshape(-1, 2)


def route_list(value: Points, crs: str | None) -> tuple[Floats, Offsets]:
    """The points of one route or of several lines, and where each route begins and ends."""
    planar_crs(value, "route", crs)
    items = np.asarray(getattr(value, "geometry", value))
    if items.dtype == object:
        shapely = require("shapely", "reading geometries")
        lines = shapely.get_parts(items.ravel())
        if (shapely.get_dimensions(lines) == 1).all():
            ends = np.cumsum(shapely.get_num_coordinates(lines), dtype=np.int64)
            return shapely.get_coordinates(lines), np.concatenate([[0], ends])
    points = point_list(value, "route", crs)
    return points, np.array([0, len(points)])


def one_point(value: Points, name: str, crs: str | None = None) -> c.tv_point:
    if type(value) is tuple and len(value) == 2 and isinstance(value[0], (float, int)):
        return c.tv_point(*value)
    array = coordinates(value, name, crs)
    if array.size != 2:
        raise InvalidError(f"{name}: expected one point, not shape {array.shape}")
    return c.tv_point(*array.flat)


def broadcast(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    try:
        shape = np.broadcast_shapes(first.shape, second.shape)
    except ValueError:
        raise InvalidError(f"shapes {first.shape} and {second.shape} do not pair up") from None
    return (
        np.ascontiguousarray(np.broadcast_to(first, shape)),
        np.ascontiguousarray(np.broadcast_to(second, shape)),
    )


def convert(frame: c.tv_frame, points: Floats, to_map: bool) -> Floats:
    converted = np.array(points, np.float64, order="C")
    lib.tv_py_convert(byref(frame), to_map, converted.ctypes, converted.size // 2)
    return converted


def choice(name: str, value: str | None, choices: Sequence[str | None]) -> int:
    if value not in choices:
        raise InvalidError(f"unknown {name} {value!r}: choose from {', '.join(map(repr, choices))}")
    return choices.index(value)


def measure_numbers(names: str | Sequence[str] | None) -> tuple[list[str], Indices]:
    listed = [names] if isinstance(names, str) else list(MEASURES if names is None else names)
    if not listed:
        raise InvalidError("name at least one measure")
    return listed, np.array([choice("measure", name, MEASURES) for name in listed], np.int32)


class View:
    """A tv_view_options for observers in an array of `shape`, with the arrays that it points to."""

    def __init__(
        self,
        shape: tuple[int, ...],
        range: ArrayLike | None = None,
        heading: ArrayLike = 0.0,
        fov: ArrayLike = math.tau,
        snap: float = 0.0,
        antennae: bool = False,
    ) -> None:
        self._shape, self._snap, self._antennae = shape, snap, antennae
        self._values: list[Any] = []
        options = lib.tv_view_defaults()
        options.snap, options.antennae = snap, antennae
        given = {"range": math.inf if range is None else range, "heading": heading, "fov": fov}
        for name, value in given.items():
            if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
                raise InvalidError(f"{name}: some values are masked")
            if isinstance(value, (float, int)) or np.ndim(value) == 0:
                self._values.append(value)
                setattr(options, name, value)
            else:
                self._values.append(self._for_each(name, value))
                setattr(options, name + "s", self._values[-1].ctypes.data)
        self._as_parameter_ = byref(options)
        fovs = self._values[-1]
        widest = fovs.max(initial=0) if isinstance(fovs, np.ndarray) else fovs
        if 10 <= widest < 360:
            note = f"a fov of {widest:g} sees all round: angles are in radians"
            warnings.warn(note, stacklevel=3)

    def _for_each(self, name: str, value: ArrayLike) -> Floats:
        array = np.asarray(value, np.float64)
        try:
            return np.broadcast_to(array, self._shape).flatten()
        except ValueError:
            wanted = f"one number or shape {self._shape}" if self._shape else "one number"
            raise InvalidError(f"{name}: expected {wanted}, not shape {array.shape}") from None

    def of(self, index: int) -> View:
        """The view of one observer."""
        range, heading, fov = (each[index] if np.ndim(each) else each for each in self._values)
        return View((), range, heading, fov, self._snap, self._antennae)

    def __reduce__(self) -> tuple[Any, ...]:
        return View, (self._shape, *self._values, self._snap, self._antennae)
