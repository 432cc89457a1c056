"""Reads a map file: with the C readers that need no library, or else with Shapely."""

from __future__ import annotations

import codecs
import json
import os
import re
import warnings
from ctypes import addressof, byref, pointer
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from . import _build
from . import _structs as c
from ._build import Bounds, Labelled
from ._calls import Run
from ._core import Core
from ._errors import BadFileError, Error, InvalidError, UnsupportedError
from ._inputs import choice, convert, require
from ._native import FORMATS, Handle, address, lib

_COORDS = (None, "planar", "project")  # in the order of tv_coords
_LONLAT = {
    f"EPSG:{code}"
    for code in (4326, 4979, 4258, 4269, 4283, 7844, 4167, 4171, 4490, 4617, 4674, 6668)
}
_NOT_BLANK = re.compile(r"\S")
_MOST_NESTING = 64  # GEOS reads collections by recursion
_WARNING = 1  # of tv_note
_ON_LONLAT = (
    "Project first, or pass coords='project' for a map in metres, whose to_map and from_map "
    "convert points"
)


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _read_wkt(text: str) -> tuple[Labelled, str | None]:
    """Any number of geometries, one after another."""
    text = re.sub(r"(?m)^\s*(#|//).*$", "", text)
    systems = set(re.findall(r"(?i)SRID=(\d+);", text)) - {"0"}
    if len(systems) > 1:
        raise ValueError("its geometries have different SRIDs")
    data = re.sub(r"(?i)SRID=\d+;", "", text).encode()
    letters = np.frombuffer(data, np.uint8)
    brackets = np.flatnonzero((letters == ord("(")) | (letters == ord(")")))
    depths = np.cumsum(np.where(letters[brackets] == ord("("), 1, -1))
    if depths.max(initial=0) > _MOST_NESTING:
        raise ValueError(f"its geometry is nested more than {_MOST_NESTING} deep")
    cuts = [0, *(brackets[depths == 0] + 1), len(data)]
    pieces = (data[start:end].decode() for start, end in pairwise(cuts))
    empties = re.compile(r"(?i)^(\s*[A-Z]+(\s+[ZM]+)?\s+EMPTY\b)+")
    texts = [text for piece in pieces if (text := empties.sub("", piece).strip(" \t\r\n,;"))]
    geometries = list(require("shapely", "reading WKT").from_wkt(np.array(texts, object)))
    return Labelled(geometries, []), f"EPSG:{systems.pop()}" if systems else None


def _named_system(member: Any) -> str | None:
    """What a GeoJSON "crs" names, as "EPSG:25832" where it can be."""
    named = {"name": member} if isinstance(member, str) else (member or {}).get("properties") or {}
    name: str | None = named.get("name")
    if not name:
        return f"EPSG:{named['code']}" if named.get("code") else None
    if re.search(r"(?i)CRS:?84$", name):
        return "EPSG:4326"
    code = re.search(r"(?i)EPSG\b.*\b(\d+)$", name[-200:])
    return f"EPSG:{code[1]}" if code else name


def _read_geojson(text: str) -> tuple[Labelled, str | None]:
    """One object, an array of features, or a sequence with a feature a line."""
    text, objects, at = text.replace("\x1e", " "), [], 0
    while start := _NOT_BLANK.search(text, at):
        value, at = json.JSONDecoder().raw_decode(text, start.start())
        objects += value if isinstance(value, list) else [value]
    parts = [_build.from_geojson(each) for each in objects]
    systems = {_named_system(each.get("crs")) for each in objects} - {None}
    if len(systems) > 1:
        raise ValueError("its objects name different systems")
    return _build.joined(parts), systems.pop() if systems else None


def _read_rings(text: str) -> tuple[Labelled, str | None]:
    outer, *holes = json.loads(text)
    return Labelled([require("shapely", "reading JSON rings").Polygon(outer, holes)], []), None


_SHAPELY_READERS = {"wkt": _read_wkt, "geojson": _read_geojson, "rings": _read_rings}


def _through_shapely(
    data: bytes, format: str, polygons: str, bounds: Bounds | None, coords: str | None
) -> Core:
    shapely = require("shapely", f"reading {format}")
    try:
        shapes, crs = _SHAPELY_READERS[format](_decode(data))
    except KeyError as error:
        raise BadFileError(f"bad {format}: the member {error} is missing") from error
    except (ValueError, TypeError, AttributeError, IndexError, RecursionError) as error:
        raise BadFileError(f"bad {format}: {error}") from error
    except shapely.errors.ShapelyError as error:
        raise BadFileError(f"bad {format}: {error}") from error

    geometries = np.array(shapes.geometries, object)
    points = shapely.get_coordinates(geometries[shapely.get_dimensions(geometries) > 0])
    if len(points) == 0:
        raise InvalidError("it holds no polygon or line")
    low, high = points.min(axis=0), points.max(axis=0)
    fits = bool((np.abs(points) <= (180, 90)).all())
    # Most other codes from 4000 to 4999 are geographic too, so the coordinates decide.
    may_be = re.fullmatch(r"EPSG:4\d{3}", crs) if crs else format == "geojson"
    if coords is None and (crs in _LONLAT or (may_be and fits and (high - low < 1).all())):
        raise InvalidError(
            f"it seems to be in longitude and latitude. {_ON_LONLAT}. If the numbers are lengths, "
            "pass coords='planar'"
        )
    frame = c.tv_frame(crs=crs.encode() if crs and crs not in _LONLAT else None)
    if coords == "project":
        if not fits:
            raise InvalidError("coords='project' needs longitudes and latitudes")
        frame = c.tv_frame(lonlat=True, origin=c.tv_point(*(low + high) / 2))
        shapes.geometries = shapely.transform(shapes.geometries, lambda p: convert(frame, p, True))
        if bounds is not None:
            bounds = convert(frame, np.reshape(bounds, (2, 2)), True).ravel().tolist()
    free, obstacles = (None, shapes) if polygons == "obstacles" else (shapes, None)
    walls = shapes if polygons == "rooms" else None
    return Core(_build.from_shapes(free, obstacles, walls, bounds, frame))


def _as_keywords(message: str) -> str:
    """The C readers name options as the command does."""
    message = message.replace("--coords lonlat", "--coords project")
    message = re.sub(
        r"--(polygons|unknown|coords) (free|obstacles|rooms|planar|project)", r"\1='\2'", message
    )
    return re.sub(r"(?<!\S)--(polygons|unknown|coords|bounds)\b", r"\1=", message)


def _through_c(data: bytes, name: bytes, options: c.tv_read_options) -> Core:
    notes: list[bytes] = []
    visit = c.NoteFunction(lambda _, kind, text: notes.append(text) if kind == _WARNING else None)
    run, handle = Run(), Handle(lib.tv_map_free)
    options.run, options.note = addressof(run.options), address(visit)
    run.call(lib.tv_parse_map, data, len(data), name, byref(options), handle.out)
    for note in notes:
        warnings.warn(_as_keywords(note.decode(errors="replace")), stacklevel=4)
    return Core(handle)


def load(path: Any, polygons: str, bounds: Bounds | None, coords: str | None, unknown: str) -> Core:
    options = lib.tv_read_defaults()
    role = choice("polygons", polygons, ("free", "obstacles", "rooms"))
    options.obstacles, options.rooms = role == 1, role == 2
    options.unknown_free = choice("unknown", unknown, ("blocked", "free"))
    options.coords = choice("coords", coords, _COORDS)
    if bounds is not None:
        options.bounds = pointer(_build.box(bounds))
    data, name = Path(path).read_bytes(), os.fsencode(path)
    format = FORMATS[lib.tv_format_detect(data, len(data), name)]
    if format == "tvm":
        options.coords = _COORDS.index(None)
    try:
        if format in _SHAPELY_READERS:
            return _through_shapely(data, format, polygons, bounds, coords)
        core = _through_c(data, name, options)
    except UnsupportedError as error:
        if format == "tvm":
            raise
        raise UnsupportedError(
            f"{path}: Map.load does not read {format} files. Pass Map a GeoDataFrame or "
            "Map.from_grid an array, or convert it with `teavis mesh FILE -o map.tvm`"
        ) from error
    except Error as error:
        place = f"{path}: " if format in _SHAPELY_READERS else ""
        raise type(error)(place + _as_keywords(str(error))) from None
    if core.info.frame.lonlat and coords != "project":
        raise InvalidError(f"{path}: it was made from longitude and latitude. {_ON_LONLAT}")
    if coords == "project" and not core.info.frame.lonlat:
        raise InvalidError(f"{path}: it is planar already, so leave out coords='project'")
    return core
