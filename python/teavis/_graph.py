"""Who sees whom: visibility graphs, and points prepared to be looked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _structs as c
from ._calls import Run, call
from ._core import Core
from ._errors import InvalidError
from ._inputs import Points, View, choice, require
from ._native import Floats, Handle, Indices, Offsets, borrow, lib

if TYPE_CHECKING:
    import scipy.sparse

_VERTEX_SETS = ("vertices", "reflex")
_POINTS, _POINTS_TO_VERTICES = 2, 3  # of tv_graph_kind, where a reflex kind follows its full one


class Targets:
    """Points located once, from `Map.targets`, to be looked for many times."""

    def __init__(self, core: Core, points: Points) -> None:
        self._core, self._handle = core, Handle(lib.tv_targets_free, parent=core)
        self.points: Floats = core.points(points, "targets").copy()
        self.points.flags.writeable = False
        call(lib.tv_targets_new, core, self.points.ctypes, len(self), self._handle.out)

    def __len__(self) -> int:
        return len(self.points)

    def __reduce__(self) -> tuple[Any, ...]:
        return Targets, (self._core, self.points)


def located(core: Core, targets: Targets | Points) -> Handle:
    if isinstance(targets, Targets):
        if targets._core is core:
            return targets._handle
        targets = targets.points
    return Targets(core, targets)._handle


@dataclass(frozen=True, eq=False)
class Graph:
    """Compressed rows: row i sees `columns[offsets[i]:offsets[i + 1]]`, at those `distances`."""

    shape: tuple[int, int]
    offsets: Offsets
    columns: Indices
    distances: Floats
    status: Indices

    def __repr__(self) -> str:
        return f"<teavis.Graph of shape {self.shape} with {len(self.columns)} edges>"

    def edges(self) -> Offsets:
        """(row, column) pairs, in the order of `distances`. Mutual sight is listed both ways."""
        rows = np.repeat(np.arange(self.shape[0], dtype=np.int64), np.diff(self.offsets))
        return np.column_stack([rows, self.columns])

    def to_scipy(self) -> scipy.sparse.csr_array:
        """The distances as a sparse array. Points that coincide have a stored zero."""
        make = require("scipy.sparse", "making a sparse array").csr_array
        # scipy.sparse.csgraph takes only 32-bit indices.
        offsets = self.offsets.astype(np.int32 if len(self.columns) < 2**31 else np.int64)
        parts = (self.distances, self.columns, offsets)
        array: scipy.sparse.csr_array = make(parts, shape=self.shape, copy=True)
        return array


def _wrap(handle: Handle) -> Graph:
    raw = c.tv_graph.from_address(handle.address)
    return Graph(
        (raw.row_count, raw.column_count),
        borrow(handle, raw.offsets, np.intp, raw.row_count + 1).astype(np.int64),
        borrow(handle, raw.columns, np.int32, raw.edge_count),
        borrow(handle, raw.distances, np.float64, raw.edge_count),
        borrow(handle, raw.statuses, np.int32, raw.row_count),
    )


def among_vertices(core: Core, which: str, to: object, view: View, run: Run) -> Graph:
    if to is not None:
        raise InvalidError("to= needs points as the first argument, such as map.vertices")
    kind, handle = choice("vertex set", which, _VERTEX_SETS), Handle(lib.tv_graph_free)
    run.call(lib.tv_graph_new, core, kind, None, 0, view, run, handle.out)
    return _wrap(handle)


def from_points(core: Core, points: Floats, to: Any, view: View, run: Run) -> Graph:
    observers, handle = (points.ctypes, len(points)), Handle(lib.tv_graph_free)
    if to is None or isinstance(to, str):
        kind = _POINTS if to is None else _POINTS_TO_VERTICES + choice("to", to, _VERTEX_SETS)
        run.call(lib.tv_graph_new, core, kind, *observers, view, run, handle.out)
    else:
        run.call(lib.tv_graph_targets, core, *observers, located(core, to), view, run, handle.out)
    return _wrap(handle)
