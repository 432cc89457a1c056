import math
from itertools import pairwise

import pytest
from command import CASES, SCREEN, SQUARE, area_of, features, numbers, row, rows, run
from pytest import approx


def test_all_measures_of_a_square_room():
    got = row("region", SQUARE, "--at 2,1")
    wanted = {
        "area": 100,
        "perimeter": 40,
        "wall_length": 40,
        "occlusivity": 0,
        "compactness": math.pi / 4,
        "drift": 5,
        "drift_angle": math.degrees(math.atan2(4, 3)),
        "min_distance": 1,
        "max_distance": math.hypot(8, 9),
    }
    assert {name: float(got[name]) for name in wanted} == approx(wanted)


def test_measures_come_in_the_order_asked():
    header = run("region", SQUARE, "--at 2,1 --measure drift,area --measure wall-length").stdout
    assert header.splitlines()[0] == "x,y,status,drift,area,wall_length"


def test_a_file_of_cameras_sets_each_row_and_flags_fill_its_gaps():
    cameras = "id,x,y,heading,fov,range\na,5,5,0,90,2\nb,5,5,90,270,\nc,0,0,45,90,1\n"
    got = rows("region", SQUARE, "--points - --range 3", input=cameras)
    assert [each["id"] for each in got] == ["a", "b", "c"]
    assert numbers(got, "area") == approx([math.pi, 6.75 * math.pi, math.pi / 4])


def test_a_cone_at_multiples_of_45_degrees_ends_just_on_the_corners():
    (feature,) = features("region", SQUARE, "--at 5,5 --heading -270 --fov 90")
    assert sorted(feature["geometry"]["coordinates"][0][1:]) == [[0, 10], [5, 5], [10, 10]]


def test_snapping_echoes_the_given_point_and_adds_the_moved_one():
    near, far = rows("region", SQUARE, "--at -0.5,3 --at -3,4 --snap 1")
    assert list(near.values())[:6] == ["-0.5", "3", "0", "3", "ok", "100"]
    assert (far["status"], far["area"]) == ("outside", "")


def test_polygons_keep_their_rows_when_some_are_outside():
    lines = run("region", SCREEN, "--at 20,20 --at 0,5 --format wkt").stdout.splitlines()
    assert lines[0] == "POLYGON EMPTY"
    assert lines[1].startswith("POLYGON ((")
    outside, inside = features("region", SCREEN, "--at 20,20 --at 0,5")
    assert (outside["geometry"], outside["properties"]["area"]) == (None, None)
    assert area_of(inside["geometry"]) == approx(85)


def test_two_lobes_are_a_multipolygon():
    (feature,) = features("region", CASES / "holes-meet-at-a-point.wkt", "--at 5,5")
    assert feature["geometry"]["type"] == "MultiPolygon"
    assert area_of(feature["geometry"]) == approx(50)


@pytest.mark.parametrize("listing", ["", "--list edges"])
def test_chords_stay_within_the_deviation(listing):
    chords = []
    for feature in features("region", SQUARE, "--at 5,5 --range 4 --deviation 0.05", listing):
        line = feature["geometry"]["coordinates"]
        line = line if listing else line[0]
        chords += pairwise(line)
    gaps = [4 - math.hypot((a[0] + b[0]) / 2 - 5, (a[1] + b[1]) / 2 - 5) for a, b in chords]
    assert 0.02 < max(gaps) <= 0.05
    assert sum(math.dist(a, b) for a, b in chords) == approx(8 * math.pi, 0.01)


def test_an_antenna_is_a_line_beside_the_polygon():
    # From (0, 5), y = 5 runs over one block and under the next.
    plan = (
        "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 3, 3 3, 3 5, 2 5, 2 3),"
        " (6 5, 7 5, 7 7, 6 7, 6 5))"
    )
    (plain,) = features("region - --at 0,5", input=plan)
    (spiked,) = features("region - --at 0,5 --antennae", input=plan)
    polygon, lines = spiked["geometry"]["geometries"]
    assert area_of(polygon) == approx(area_of(plain["geometry"]))
    assert lines["type"] == "MultiLineString"
    assert sum(math.dist(*line) for line in lines["coordinates"]) == approx(4)
    assert [10, 5] in [end for line in lines["coordinates"] for end in line]


def test_edges_say_what_they_are():
    edges = {
        (each["x1"], each["y1"]): (each["vertex_kind"], each["edge_kind"], each["source"])
        for each in rows("region", SCREEN, "--at 0,5 --list edges")
    }
    assert edges["10", "3"] == ("ray_hit", "occluding", "")
    assert edges["5", "4"] == ("vertex", "wall", "1")
    assert edges["5", "6"] == ("vertex", "occluding", "")
    assert edges["10", "7"] == ("ray_hit", "wall", "0")


def test_walls_seen_say_how_much_and_where():
    seen = {
        (each["properties"]["source"], each["properties"]["segment"]): each
        for each in features("region", SCREEN, "--at 0,5 --list walls")
    }
    far = seen[0, 1]
    assert (far["properties"]["length"], far["properties"]["fraction"]) == approx((6, 0.6))
    assert sorted(far["geometry"]["coordinates"]) == [[[10, 0], [10, 3]], [[10, 7], [10, 10]]]
    assert seen[1, 0]["properties"]["fraction"] == 1


def test_visible_vertices():
    got = rows("region", CASES / "on-a-corner.wkt", "--at 7,3.5 --at 5,3 --list vertices")
    seen = {(each["vertex_x"], each["vertex_y"]) for each in got if each["observer"] == "0"}
    assert seen == {("8", "0"), ("8", "4"), ("6", "4"), ("6", "2")}
    assert [each["status"] for each in got if each["observer"] == "1"] == ["outside"]


def test_visible_targets_keep_their_names():
    targets = "name,x,y\nhidden,9,5\nnear,3,9\nfar,10,10\n"
    got = row("region", SCREEN, "--at 0,5 --range 9 --targets -", input=targets)
    assert (got["target"], got["target_name"], got["distance"]) == ("1", "near", "5")


def test_rows_are_the_same_on_any_threads_and_kernel():
    ask = ("region", CASES / "walls-on-a-lattice.wkt", "--random 1000 --seed 7 --geometry")
    alone = run(*ask, "--threads 1", env={"TEAVIS_KERNEL": "scalar"}).stdout
    assert len(set(alone.splitlines())) == 1001
    assert run(*ask, "--threads 5").stdout == alone


def test_a_seed_fixes_the_random_observers():
    first = rows("region", SQUARE, "--random 200 --seed 1")
    assert rows("region", SQUARE, "--random 1e1 --seed 1") == first[:10]
    assert rows("region", SQUARE, "--random 10 --seed 18446744073709551615") != first[:10]


def test_large_blocks_are_written_in_order():
    points = "".join(f"{3 + i / 100},5\n" for i in range(140))
    text = run(
        "region",
        SQUARE,
        "--points - --range 1 --deviation 1e-6 --geometry --threads 3",
        input=points,
    ).stdout
    assert len(text) > 9_000_000
    assert [float(line.split(",", 1)[0]) for line in text.splitlines()[1:]] == [
        3 + i / 100 for i in range(140)
    ]
