"""Exported geometry, on its way to GeoJSON or Shapely."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import failure
from ._inputs import require
from ._native import Floats, Offsets
from ._ragged import Ragged

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True, eq=False)
class Polygons:
    """Polygons with holes, valid by OGC rules, laid out as in GeoArrow.

    Polygon i is rings `polygon_offsets[i]` up to `polygon_offsets[i + 1]`, the outer one first.
    Ring j is `points[ring_offsets[j]:ring_offsets[j + 1]]`, and ends on its first point.
    """

    points: Floats
    ring_offsets: Offsets
    polygon_offsets: Offsets

    def __len__(self) -> int:
        return len(self.polygon_offsets) - 1

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        rings = [self.points[start:end].tolist() for start, end in pairwise(self.ring_offsets)]
        polygons = [rings[start:end] for start, end in pairwise(self.polygon_offsets)]
        if len(polygons) > 1:
            return {"type": "MultiPolygon", "coordinates": polygons}
        return {"type": "Polygon", "coordinates": polygons[0] if polygons else []}

    def to_shapely(self) -> shapely.Polygon | shapely.MultiPolygon:
        shape: shapely.Polygon | shapely.MultiPolygon = group(self, np.array([0, len(self)]))[0]
        return shape


def gathered(ragged: Ragged) -> Polygons:
    return Polygons(ragged.points(), ragged.ring_offsets(), ragged.polygon_offsets())


def from_visit(visitor: Any, source: object, deviation: float = 0.0) -> Polygons:
    """What one call of a visitor keeps."""
    ragged = Ragged(1, deviation)
    if not visitor(ragged, 0, source):
        raise failure(ragged.raw.error.status, ragged.raw.error.message)
    return gathered(ragged)


def group(polygons: Polygons, offsets: Offsets) -> NDArray[np.object_]:
    """A Shapely geometry for each run of polygons: a MultiPolygon only where there are several."""
    shapely = require("shapely", "making Shapely geometries")
    counts = np.diff(offsets)
    shapes = np.full(len(counts), shapely.Polygon(), object)
    if len(polygons) == 0:
        return shapes
    layout = (polygons.ring_offsets, polygons.polygon_offsets)
    parts = shapely.from_ragged_array(shapely.GeometryType.POLYGON, polygons.points, layout)
    shapes[counts == 1] = parts[offsets[:-1][counts == 1]]
    if (counts > 1).any():
        owners = np.repeat(np.arange(len(counts)), counts)
        shared = counts[owners] > 1
        shapely.multipolygons(parts[shared], indices=owners[shared], out=shapes)
    return shapes
