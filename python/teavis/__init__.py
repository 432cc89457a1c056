"""Exact visibility in 2D maps with walls. Start with `Map`."""

from . import _native
from ._cover import Cover
from ._errors import BadFileError, Error, InvalidError, OutsideError, Status, UnsupportedError
from ._field import Field, Grid
from ._graph import Graph, Targets
from ._map import Map
from ._native import MEASURES
from ._polygons import Polygons
from ._region import EdgeKind, Region, Regions, VertexKind
from ._sight import Hit, Hits, Path, Paths

__version__: str = _native.lib.tv_version().decode()

__all__ = [
    "MEASURES",
    "BadFileError",
    "Cover",
    "EdgeKind",
    "Error",
    "Field",
    "Graph",
    "Grid",
    "Hit",
    "Hits",
    "InvalidError",
    "Map",
    "OutsideError",
    "Path",
    "Paths",
    "Polygons",
    "Region",
    "Regions",
    "Status",
    "Targets",
    "UnsupportedError",
    "VertexKind",
]
