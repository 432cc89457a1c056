"""Values at the centres of a grid's cells."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from ctypes import byref
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _structs as c
from ._calls import Run, call, whole
from ._core import Core
from ._errors import InvalidError
from ._inputs import View, measure_numbers
from ._native import Floats, lib


@dataclass(frozen=True)
class Grid:
    """Square cells. Cell [row, column] has its low corner at origin + step * (column, row),
    turned about the origin by `angle`."""

    origin: tuple[float, float]
    step: float
    columns: int
    rows: int
    angle: float = 0.0

    @property
    def _as_parameter_(self) -> Any:
        size = whole("columns", self.columns, 63), whole("rows", self.rows, 63)
        return byref(c.tv_grid(c.tv_point(*self.origin), self.step, self.angle, *size))

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """For Matplotlib: `imshow(values, origin="lower", extent=grid.extent)`."""
        if self.angle != 0:
            raise InvalidError("a turned grid has no extent along the axes")
        x, y = self.origin
        return x, x + self.step * self.columns, y, y + self.step * self.rows

    def centres(self, start: int = 0, stop: int | None = None) -> Floats:
        """The cell centres of rows `start:stop`, with shape (rows, columns, 2)."""
        rows = range(self.rows)[start:stop]
        points = np.empty((len(rows), self.columns, 2))
        lib.tv_py_centres(self, rows.start * self.columns, points.size // 2, points.ctypes)
        return points


class Field(Mapping[str, Floats]):
    """For each name an array of shape (rows, columns), with NaN outside free space."""

    def __init__(self, grid: Grid, values: dict[str, Floats]) -> None:
        self.grid, self._values = grid, values

    def __getitem__(self, name: str) -> Floats:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Field):
            return NotImplemented
        return (self.grid, self.keys()) == (other.grid, other.keys()) and all(
            np.array_equal(self[name], other[name], equal_nan=True) for name in self
        )

    def __repr__(self) -> str:
        return f"<teavis.Field of {', '.join(self)} on {self.grid}>"


def grid_over(core: Core, grid: float | Grid) -> Grid:
    if isinstance(grid, Grid):
        return grid
    raw = c.tv_grid()
    call(lib.tv_field_grid, core, float(grid), byref(raw))
    return Grid((raw.origin.x, raw.origin.y), raw.step, raw.columns, raw.rows, raw.angle)


def _fill(grid: Grid, names: list[str], run: Run, function: Any, *arguments: object) -> Field:
    values = np.empty((len(names), grid.rows, grid.columns))
    sink = c.tv_py_field(values.ctypes.data, len(names), grid.rows * grid.columns)
    run.call(function, *arguments, lib.tv_py_keep_tile, byref(sink))
    return Field(grid, dict(zip(names, values, strict=True)))


def measure(
    core: Core, grid: Grid, names: str | Sequence[str] | None, view: View, run: Run
) -> Field:
    listed, numbers = measure_numbers(names)
    asked = (core, grid, view, run, numbers.ctypes, len(numbers))
    return _fill(grid, listed, run, lib.tv_field_measures, *asked)


def count_seen(core: Core, grid: Grid, observers: Floats, view: View, run: Run) -> Field:
    asked = (core, grid, observers.ctypes, len(observers), view, run)
    return _fill(grid, ["seen"], run, lib.tv_field_seen, *asked)
