"""Loads the C library, and lends its memory to NumPy. ctypes releases the GIL in every call."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from itertools import count, takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _structs as c

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Offsets = NDArray[np.int64]

_TYPES: dict[str, Any] = {
    "*": c_void_p,
    "void": None,
    "bool": c_bool,
    "int": c_int,
    "size": c_size_t,
    "u64": c_uint64,
    "double": c_double,
    "text": c_char_p,
    "point": c.tv_point,
    "box": c.tv_box,
    "view": c.tv_view_options,
    "run": c.tv_run_options,
    "mesh": c.tv_mesh_options,
    "cover": c.tv_cover_options,
    "read": c.tv_read_options,
    "info*": POINTER(c.tv_map_info),
}

# The result, then the arguments. A test compares them with the headers.
SIGNATURES = {
    "tv_version": "text",
    "tv_run_defaults": "run",
    "tv_builder_new": "*",
    "tv_builder_free": "void *",
    "tv_builder_add_grid": "int * * * *",
    "tv_builder_set_bounds": "int * box *",
    "tv_builder_set_frame": "int * * *",
    "tv_map_build": "int * * * *",
    "tv_map_free": "void *",
    "tv_map_describe": "info* *",
    "tv_map_label": "text * int",
    "tv_mesh_kind_name": "text int",
    "tv_map_sample": "void * u64 u64 size *",
    "tv_map_save": "int * * *",
    "tv_map_encoded_size": "size *",
    "tv_map_encode": "int * * size *",
    "tv_map_decode": "int * size * *",
    "tv_mesh_defaults": "mesh",
    "tv_map_optimize": "int * * * * *",
    "tv_map_expected_expansions": "int * * * *",
    "tv_view_defaults": "view",
    "tv_measure_name": "text int",
    "tv_region_copy": "int * * *",
    "tv_region_free": "void *",
    "tv_region_measure": "double * int",
    "tv_region_walls": "size * *",
    "tv_query_new": "int * * *",
    "tv_query_free": "void *",
    "tv_targets_new": "int * * size * *",
    "tv_targets_free": "void *",
    "tv_query_region": "int * point * * *",
    "tv_query_abstract_region": "int * point * * *",
    "tv_query_expanded_edges": "int * point * * *",
    "tv_query_sees": "int * point point * * *",
    "tv_query_ray": "int * point point * * *",
    "tv_query_vertices": "int * point * * *",
    "tv_query_targets": "int * point * * * *",
    "tv_query_path": "int * point point * * *",
    "tv_batch_regions": "int * * size * * * * *",
    "tv_batch_measures": "int * * size * * * size * * *",
    "tv_batch_sees": "int * * * size * * * * *",
    "tv_batch_rays": "int * * * size * * * *",
    "tv_batch_paths": "int * * * size * * * * *",
    "tv_field_grid": "int * double * *",
    "tv_field_measures": "int * * * * * size * * *",
    "tv_field_seen": "int * * * size * * * * *",
    "tv_graph_new": "int * int * size * * * *",
    "tv_graph_targets": "int * * size * * * * *",
    "tv_graph_free": "void *",
    "tv_cover_defaults": "cover",
    "tv_cover_points": "int * * size * * * * *",
    "tv_cover_route": "int * * size * * * * *",
    "tv_cover_free": "void *",
    "tv_read_defaults": "read",
    "tv_format_name": "text int",
    "tv_format_detect": "int * size *",
    "tv_parse_map": "int * size * * * *",
    "tv_py_keep_export": "bool * size *",
    "tv_py_keep_polygons": "bool * size *",
    "tv_py_ragged_free": "void *",
    "tv_py_add_sources": "int * size * * * * *",
    "tv_py_directions": "void * size *",
    "tv_py_centres": "void * size size *",
    "tv_py_locate": "void * * size *",
    "tv_py_snap": "void * * size double",
    "tv_py_convert": "void * bool * size",
    "tv_py_hit_walls": "void * *",
}


def _load() -> ctypes.CDLL:
    path = Path(__file__).with_name("teavis.module")
    if not path.exists():
        raise ImportError(f"{path} is missing: install teavis with `pip install .` in its checkout")
    library = ctypes.CDLL(str(path))
    for name, signature in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, *function.argtypes = (_TYPES[word] for word in signature.split())
    return library


lib = _load()


def _names(name_of: Callable[[int], bytes]) -> tuple[str, ...]:
    return tuple(name.decode() for name in takewhile(bool, map(name_of, count())))


MEASURES = _names(lib.tv_measure_name)
FORMATS = _names(lib.tv_format_name)
MESH_KINDS = _names(lib.tv_mesh_kind_name)


def address(function: Any) -> int | None:
    return ctypes.cast(function, c_void_p).value


class Handle:
    """Owns what a C call puts in `out`. `parent` is freed no sooner."""

    __slots__ = ("_as_parameter_", "_free", "_parent")

    def __init__(self, free: Any, parent: object = None, pointer: int | None = None) -> None:
        self._as_parameter_ = c_void_p(pointer)
        self._free = free
        self._parent = parent

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def __deepcopy__(self, memo: object) -> Handle:
        return self

    @property
    def out(self) -> Any:
        return ctypes.byref(self._as_parameter_)

    @property
    def address(self) -> int:
        return self._as_parameter_.value or 0


class _Loan:
    __slots__ = ("__array_interface__", "owner")
    __array_interface__: dict[str, Any]
    owner: object


def borrow(
    owner: object, start: int | None, dtype: DTypeLike, *shape: int, writeable: bool = False
) -> NDArray[Any]:
    """An array over C memory, which keeps `owner` alive."""
    if not start or 0 in shape:
        return np.empty(shape, dtype)
    loan = _Loan()
    loan.owner = owner
    size = math.prod(shape) * np.dtype(dtype).itemsize
    data = (start, not writeable)
    loan.__array_interface__ = {"version": 3, "typestr": "|u1", "shape": (size,), "data": data}
    return np.asarray(loan).view(dtype).reshape(shape)


def copy_out(start: int | None, dtype: DTypeLike, *shape: int) -> NDArray[Any]:
    return borrow(None, start, dtype, *shape).copy()
