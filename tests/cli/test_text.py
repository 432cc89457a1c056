"""Numbers, users' text and coordinates, as they come out."""

import csv
import io
import json
import math
import random
import struct
from decimal import Decimal

from command import SCREEN, SQUARE, features, row, rows, run
from pytest import approx


def test_numbers_are_the_shortest_that_read_back():
    rng = random.Random(1)
    values = [struct.unpack("d", rng.randbytes(8))[0] for _ in range(4000)]
    values = [value for value in values if abs(value) < 1e30]
    for exponent in range(-25, 29):
        values += [float(f"1e{exponent}"), -rng.random() * 10.0**exponent]
        values += [float(f"{rng.randrange(10**n)}e{exponent - n}") for n in range(1, 18)]
    points = "x,y\n5,5\n" + "".join(f"{value!r},1\n" for value in values)
    echoed = [each["x"] for each in rows("region", SQUARE, "--points -", input=points)[1:]]
    assert [Decimal(text) for text in echoed] == [Decimal(repr(value)) for value in values]


def test_everyday_numbers_have_no_exponent():
    typed = ["5", "0.000001", "1e-7", "-1200", "100000000000000000000", "1e+21", "0.1"]
    assert [each["x"] for each in rows("region", SQUARE, [f"--at={x},1" for x in typed])] == typed


def named_points(names):
    text = io.StringIO()
    csv.writer(text).writerows([("name", "x", "y")] + [(name, 1, 1) for name in names])
    return text.getvalue()


def test_a_name_never_becomes_a_formula():
    formulas = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", '=HYPERLINK("a","b")']
    harmless = ["-12", "a=b", 'say "hi", twice', "two\nlines", "Küche"]
    got = rows("region", SQUARE, "--points -", input=named_points(formulas + harmless))
    assert [each["name"] for each in got] == ["'" + name for name in formulas] + harmless


def test_json_keeps_a_name_as_it_is():
    names = ['a"b\\c', "=1", "two\nlines", "\x1b[31m", "日本"]
    text = run("region", SQUARE, "--points - --format json", input=named_points(names)).stdout
    assert [each["name"] for each in json.loads(text)] == names


def test_a_file_name_that_is_not_utf8_leaves_valid_json(tmp_path):
    plan = tmp_path / "caf\udce9.wkt"
    plan.write_text(SQUARE.read_text())
    (got,) = json.loads(run("bench", plan, "--queries 1 --format json").stdout)
    assert got["map"].endswith("caf\ufffd.wkt")


def test_a_table_is_rounded_aligned_and_free_of_control_characters():
    points = "id,x,y\nKüche,0,5\nb\x1bc,20,0.25\n"
    assert run("region", SCREEN, "--points - --format table", input=points).stdout == (
        "id      x     y  status   area  perimeter\n"
        "Küche   0     5  ok         85   48.19804\n"
        "b c    20  0.25  outside\n"
    )


def test_a_table_of_one_row_is_turned_on_its_side():
    assert run("cover", SCREEN, "--at 0,5 --format table").stdout == (
        "area         85\nfraction     0.85\nunseen_area  15\n"
    )


def test_a_long_table_keeps_every_row():
    lines = run("region", SQUARE, "--random 5000 --format table").stdout.splitlines()
    assert [line.split()[2:] for line in lines[1:]] == [["ok", "100", "40"]] * 5000


def geojson(ring, **members):
    geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
    feature = {"type": "Feature", "id": "=yard", "properties": {}, "geometry": geometry}
    return json.dumps({"type": "FeatureCollection", "features": [feature], **members})


# On the equator of WGS 84, a thousandth of a degree is this many metres east and north.
EAST, NORTH = 111.319491, 110.574276
YARD = geojson([[30, 0], [30.001, 0], [30.001, 0.001], [30, 0.001]])


def test_longitude_and_latitude_give_metres_and_come_back():
    at = "--at 30.00012345678901,0.0005"
    (region,) = features("region -", at, input=YARD)
    assert region["properties"]["x"] == 30.00012345678901
    assert region["properties"]["area"] == approx(EAST * NORTH, 1e-5)
    assert max(region["geometry"]["coordinates"][0], key=sum) == approx([30.001, 0.001], abs=1e-9)

    hit = row("ray - --heading 90", at, input=YARD)
    assert float(hit["distance"]) == approx(NORTH / 2, 1e-5)
    assert (float(hit["hit_y"]), hit["feature"]) == (approx(0.001), "'=yard")

    (cover,) = features("cover - --range 10", at, input=YARD)
    assert cover["properties"]["area"] == approx(100 * math.pi, 1e-3)
    assert cover["geometry"]["coordinates"][0][0] == approx([30.0001, 0.0005], abs=2e-4)

    cell = rows("field - --step 50", input=YARD)[0]
    assert (float(cell["x"]) - 30, float(cell["y"])) == approx((0.025 / EAST, 0.025 / NORTH), 1e-4)


def test_geojson_names_a_projected_system():
    crs = {"type": "name", "properties": {"name": "EPSG:25832"}}
    plan = geojson([[500000, 0], [500010, 0], [500000, 10]], crs=crs)
    assert (
        json.loads(run("region - --at 500001,1 --format geojson", input=plan).stdout)["crs"] == crs
    )
