"""Results of many sizes, gathered by the visitors in native/collect.c."""

from __future__ import annotations

from collections.abc import Sequence
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _structs as c
from ._calls import Run
from ._native import Floats, Indices, Offsets, borrow, lib


class Ragged:
    """Owns a tv_py_ragged for `count` results. Its arrays share the C memory."""

    def __init__(self, count: int, deviation: float = 0.0) -> None:
        self._free = lib.tv_py_ragged_free
        self.raw = c.tv_py_ragged()
        self._as_parameter_ = byref(self.raw)
        self.offsets: Offsets = np.zeros(count + 1, np.int64)
        self.status: Indices = np.zeros(count, np.int32)
        self.lengths: Floats = np.empty(count)
        self.raw.count = count
        self.raw.ends = self.offsets.ctypes.data + self.offsets.itemsize
        self.raw.statuses = self.status.ctypes.data
        self.raw.lengths = self.lengths.ctypes.data
        self.raw.deviation = deviation

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def gather(self, batch: Any, arguments: Sequence[object], run: Run, visitor: Any) -> Ragged:
        run.call(batch, *arguments, run, visitor, self, visitor=self.raw.error)
        return self

    def _column(self, column: c.tv_py_column, dtype: DTypeLike) -> NDArray[Any]:
        count = column.size // np.dtype(dtype).itemsize
        return borrow(self, column.bytes, dtype, count, writeable=True)

    def points(self) -> Floats:
        return self._column(self.raw.points, np.float64).reshape(-1, 2)

    def vertices(self) -> Indices:
        return self._column(self.raw.vertices, np.int32)

    def edges(self) -> Indices:
        return self._column(self.raw.edges, np.int32)

    def ring_offsets(self) -> Offsets:
        return np.concatenate([[0], self._column(self.raw.ring_ends, np.int64)])

    def polygon_offsets(self) -> Offsets:
        return np.concatenate([[0], self._column(self.raw.polygon_ends, np.int64)])
