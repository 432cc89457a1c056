import json
import os
import subprocess
from pathlib import Path

import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

import teavis
from teavis import Map

ROOT = Path(__file__).resolve().parents[2]
WKT = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))"
GEOMETRY = shapely.from_wkt(WKT).__geo_interface__
BLOCK = shapely.box(14.4, 50.1, 14.401, 50.101)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def command(*arguments):
    return subprocess.check_output([os.environ["TEAVIS"], *arguments], text=True)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.wkt", WKT),
        ("a.wkt", f"# a room\r\nPOLYGON EMPTY\r\n{WKT}\r\nPOINT (1 1)\r\n".encode("utf-16")),
        ("a.geojson", json.dumps({"type": "Feature", "geometry": GEOMETRY, "properties": None})),
        ("a.json", json.dumps(GEOMETRY["coordinates"])),
        ("a.txt", "[BORDER]\n0 0\n10 0\n10 10\n0 10\n[OBSTACLE]\n4 4\n4 6\n6 6\n6 4\n"),
    ],
)
def test_formats_give_the_same_room(write, name, content):
    assert Map.load(write(name, content)).region((2, 5)).area == approx(70)


@pytest.mark.parametrize(
    "path",
    [*ROOT.glob("tests/data/cases/*.wkt"), *ROOT.glob("examples/maps/*.geojson")],
    ids=lambda p: p.name,
)
def test_load_builds_the_map_that_the_command_does(path, tmp_path):
    command("mesh", path, "--kind", "cdt", "-o", tmp_path / "m.tvm")
    ours, theirs = Map.load(path), Map.load(tmp_path / "m.tvm")
    assert ours.area == approx(theirs.area, rel=1e-12)
    assert sorted(ours.vertices.tolist()) == sorted(theirs.vertices.tolist())


def test_options_reach_both_kinds_of_reader(write):
    wkt = write("a.wkt", "POLYGON ((1 1, 2 1, 2 2, 1 2, 1 1))")
    assert Map.load(wkt, polygons="obstacles", bounds=(0, 0, 3, 3)).area == 8
    rooms = write("b.wkt", f"{shapely.box(0, 0, 1, 1)}\n{shapely.box(1, 0, 3, 1)}")
    assert [Map.load(rooms, polygons=p).region((2, 0.5)).area for p in ("free", "rooms")] == [3, 2]
    image = write("a.pgm", b"P5 3 1 255\n" + bytes([254, 205, 0]))
    assert (Map.load(image).area, Map.load(image, unknown="free").area) == (1, 2)


def test_a_saved_map_keeps_its_mesh_and_a_cut_one_is_refused(forest, tmp_path, write):
    m = forest.optimized("min-length")
    m.save(tmp_path / "é.tvm")
    assert np.array_equal(Map.load(tmp_path / "é.tvm").triangles, m.triangles)
    with pytest.raises(teavis.BadFileError, match=r"cut\.tvm"):
        Map.load(write("cut.tvm", m.to_bytes()[:-9]))
    with pytest.raises(OSError, match="absent"):
        m.save(tmp_path / "absent" / "m.tvm")
    with pytest.raises(FileNotFoundError):
        Map.load(tmp_path / "absent.tvm")


def test_degrees_are_never_taken_for_lengths(write, tmp_path):
    geojson = write("a.geojson", shapely.to_geojson(BLOCK))
    command("mesh", geojson, "-o", tmp_path / "a.tvm")
    geod = geopandas.GeoSeries([], crs=4326).crs.get_geod()
    for path in (geojson, tmp_path / "a.tvm", write("a.wkt", f"SRID=4326;{BLOCK.wkt}")):
        with pytest.raises(teavis.InvalidError, match=r"longitude and latitude\. Project first"):
            Map.load(path)
        m = Map.load(path, coords="project")
        assert m.area == approx(geod.geometry_area_perimeter(BLOCK)[0], rel=1e-6)
        point = geopandas.GeoSeries([shapely.Point(14.4002, 50.1007)], crs=4326).to_crs(m.crs)
        assert m.to_map((14.4002, 50.1007)) == approx([point.x[0], point.y[0]], abs=1e-6)
        assert m.from_map(point[0]) == approx([14.4002, 50.1007], abs=1e-10)
    assert Map.load(geojson, coords="planar").area == approx(1e-6)


@pytest.mark.parametrize(
    ("name", "content", "error", "message"),
    [
        ("a.wkt", WKT[:-5], teavis.BadFileError, "bad wkt"),
        ("a.wkt", "GEOMETRYCOLLECTION (" * 50_000, teavis.BadFileError, "nested"),
        ("a.wkt", "POINT (1 1)", teavis.InvalidError, "no polygon"),
        ("a.geojson", '{"type": "Polygon",\n"coordinates": [}', teavis.BadFileError, "line 2"),
        ("a.geojson", '{"type": "FeatureCollection"}', teavis.BadFileError, "features"),
        ("a.txt", "[BORDER]\n0 0\n1 one\n", teavis.BadFileError, "3"),
        ("a.png", b"\x89PNG\r\n\x1a\n", teavis.UnsupportedError, "teavis mesh"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_named_with_its_cause(write, name, content, error, message):
    with pytest.raises(error, match=f"{name}.*{message}"):
        Map.load(write(name, content))


@pytest.mark.parametrize(
    "crs",
    [
        "epsg:4326",
        {"properties": {"name": "http://www.opengis.net/def/crs/EPSG/0/4326"}},
        {"properties": {"name": "urn:ogc:def:crs:EPSG::4283"}},
        {"type": "EPSG", "properties": {"code": 4326}},
    ],
)
def test_degrees_are_never_taken_as_lengths_however_the_system_is_named(write, crs):
    document = {**shapely.box(14, 50, 16, 52).__geo_interface__, "crs": crs}
    with pytest.raises(teavis.InvalidError, match="longitude and latitude"):
        Map.load(write("a.geojson", json.dumps(document)))


def test_a_rare_geographic_system_is_known_by_its_coordinates(write):
    document = {**BLOCK.__geo_interface__, "crs": "EPSG:4230"}
    with pytest.raises(teavis.InvalidError, match="longitude and latitude"):
        Map.load(write("a.geojson", json.dumps(document)))


def test_a_geojson_sequence_is_read_whole(write):
    rooms = [shapely.box(0, 0, 2, 2), shapely.box(3, 0, 6, 3)]
    lines = [json.dumps({"type": "Feature", "geometry": each.__geo_interface__}) for each in rooms]
    assert Map.load(write("a.geojson", "\n".join(lines))).area == 13
