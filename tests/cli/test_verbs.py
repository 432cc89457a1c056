import itertools
import math

import pytest
from command import CASES, SCREEN, SQUARE, area_of, features, numbers, row, rows, run
from pytest import approx

NOTCHED = CASES / "on-a-corner.wkt"


def test_info_counts_a_room_with_a_pillar():
    got = row("info", CASES / "far-from-origin.wkt")
    counts = ("vertices", "walls", "holes", "components", "triangles", "area", "mesh", "max_y")
    assert [got[name] for name in counts] == ["8", "8", "1", "1", "8", "98", "cdt", "5400010"]


def test_a_convex_room_expands_every_diagonal_once():
    assert float(row("info", SQUARE)["expected_expansions"]) == approx(3)
    assert row("info", SQUARE, "--quick")["expected_expansions"] == ""


def test_the_geometry_of_a_map_is_its_free_space():
    (feature,) = features("info", CASES / "overlapping-holes.wkt")
    assert area_of(feature["geometry"]) == 72


def test_the_parts_of_a_map_are_listed():
    assert sum(numbers(rows("info", NOTCHED, "--list walls"), "length")) == 28
    assert len(rows("info", NOTCHED, "--list vertices")) == 8
    assert sum(area_of(each["geometry"]) for each in features("mesh", NOTCHED)) == 28


def test_one_start_pairs_with_several_ends():
    got = rows("sees", SCREEN, "--from 1,5 --to 9,5 --to 4,9 --to 9,10 --to 11,5 --range 8")
    assert [(each["status"], each["visible"]) for each in got] == [
        ("ok", "0"),
        ("ok", "1"),
        ("ok", "0"),
        ("outside", "0"),
    ]


def test_a_diagonal_ray_ends_just_on_the_corner():
    got = row("ray", SQUARE, "--at 3,7 --heading 135")
    assert (got["hit_x"], got["hit_y"]) == ("0", "10")
    assert got["vertex"]


def test_a_ray_names_the_wall_or_ends_at_its_range():
    got = rows("ray", SCREEN, "--at 2,5 --beams 4 --range 4")
    assert numbers(got, "heading") == [0, 90, 180, 270]
    assert numbers(got, "distance") == [3, 4, 2, 4]
    assert [(each["source"], each["segment"]) for each in got] == [
        ("1", "0"),
        ("", ""),
        ("0", "3"),
        ("", ""),
    ]
    assert (got[1]["wall"], got[1]["hit_y"]) == ("", "9")


def test_a_narrow_scan_is_centred_on_the_heading_of_its_row():
    got = rows("ray", SQUARE, "--points - --beams 3", input="x,y,heading,fov\n5,5,30,60\n")
    assert numbers(got, "heading") == [0, 30, 60]
    assert numbers(got, "distance") == approx([5, 10 / math.sqrt(3), 10 / math.sqrt(3)])


def test_a_scan_longer_than_a_block_keeps_every_beam():
    got = rows("ray", SQUARE, "--at 5,5 --at 50,5 --beams 9000")
    assert numbers(got, "heading") == approx([i / 25 for i in range(9000)] * 2)
    assert [each["status"] for each in got] == ["ok"] * 9000 + ["outside"] * 9000


def edges(*args, **options):
    return [(int(each["from"]), int(each["to"])) for each in rows("graph", *args, **options)]


def test_a_graph_gives_each_edge_once_unless_asked():
    assert edges(SQUARE) == list(itertools.combinations(range(6), 2))
    assert edges(SQUARE, "--both-ways") == list(itertools.permutations(range(6), 2))


def test_a_reflex_graph_joins_the_inner_corners():
    got = row("graph", NOTCHED, "--reflex")
    assert ({got["x1"], got["x2"]}, got["y1"], got["distance"]) == ({"4", "6"}, "2", "2")


def test_a_graph_among_points_carries_their_ids():
    got = rows("graph", SCREEN, "--points -", input="id,x,y\nw,1,5\ne,9,5\nn,5,8\n")
    assert [(each["from_id"], each["to_id"], each["distance"]) for each in got] == [
        ("w", "n", "5"),
        ("e", "n", "5"),
    ]


def test_a_graph_is_directed_when_points_have_their_own_ranges():
    assert edges(SQUARE, "--points -", input="x,y,range\n1,1,1\n4,1,5\n") == [(1, 0)]


def test_a_graph_joins_points_to_vertices_or_targets():
    assert len(edges(NOTCHED, "--at 7,3.5 --vertices")) == 4
    assert edges(SCREEN, "--at 1,5 --at 9,5 --targets -", input="8,5\n2,5\n") == [(0, 1), (1, 0)]


def test_an_empty_graph_is_still_a_document():
    assert run("graph", SQUARE, "--reflex").stdout.startswith("from,to,distance")
    assert features("graph", SQUARE, "--reflex") == []


def test_a_path_turns_at_the_corners():
    ask = ("path", NOTCHED, "--from 4,4 --to 6,4")
    assert run(*ask, "--format wkt").stdout == "LINESTRING (4 4, 4 2, 6 2, 6 4)\n"
    assert numbers(rows(*ask, "--list waypoints"), "length") == [0, 2, 4, 6]
    assert row(*ask)["turns"] == "2"
    assert row(*ask, "--range 5")["status"] == "unreachable"


def test_a_path_of_no_length_is_a_point():
    assert run("path", SQUARE, "--from 4,4 --to 4,4 --format wkt").stdout == "POINT (4 4)\n"


def test_cover_gives_what_is_seen_or_unseen():
    (seen,) = features("cover", SCREEN, "--at 0,5")
    (unseen,) = features("cover", SCREEN, "--at 0,5 --unseen")
    assert seen["properties"] == approx({"area": 85, "fraction": 0.85, "unseen_area": 15})
    assert (area_of(seen["geometry"]), area_of(unseen["geometry"])) == approx((85, 15))


def test_a_route_sees_a_capsule():
    capsule = approx(12 + math.pi, 1e-3)
    assert float(row("cover", SQUARE, "--from 2,2 --to 5,2 --to 8,2 --range 1")["area"]) == capsule
    two = "MULTILINESTRING ((2 2, 8 2), (2 7, 8 7))"
    assert float(row("cover", SQUARE, "--along - --range 1", input=two)["area"]) / 2 == capsule


def test_a_field_has_a_row_for_each_free_cell():
    got = rows("field", NOTCHED, "--step 2 --measure min_distance,area --range 1")
    cells = {(x, y) for x in (1, 3, 5, 7) for y in (1, 3)} - {(5, 3)}
    assert set(zip(numbers(got, "x"), numbers(got, "y"), strict=True)) == cells
    assert numbers(got, "area") == approx([math.pi] * 7)


def test_a_field_gives_angles_in_degrees():
    got = rows("field", SQUARE, "--step 5 --measure drift_angle")
    assert numbers(got, "drift_angle") == approx([45, 135, -45, -135])


def test_a_field_counts_observers():
    got = rows("field", CASES / "thin-wall.wkt", "--step 5 --at 1,1 --at 2,2")
    assert numbers(got, "seen") == [2, 0, 2, 0]


@pytest.mark.parametrize("kind", ["cdt", "optimal", "minvt", "maxvt", "min-length", "max-length"])
def test_a_saved_mesh_keeps_its_kind_and_the_answers(kind, tmp_path):
    made = row("mesh", SCREEN, f"--kind {kind} -o", tmp_path / "m.tvm")
    loaded = row("info", tmp_path / "m.tvm")
    assert made["kind"] == loaded["mesh"] == kind
    assert float(made["expected_expansions"]) == approx(float(loaded["expected_expansions"]))
    assert float(row("region", tmp_path / "m.tvm", "--at 0,5")["area"]) == approx(85)


def test_a_mesh_for_a_workload_counts_its_expansions():
    plan = CASES / "walls-on-a-lattice.wkt"
    points = "".join(f"{20 + i / 50},{1.1 + i / 70}\n" for i in range(20))
    got = row("mesh", plan, "--workload - --range 5", input=points)
    before = numbers(
        rows("region", plan, "--points - --range 5 --measure expansions", input=points),
        "expansions",
    )
    assert float(got["counted_before"]) == approx(sum(before) / 20)
    assert float(got["counted_expansions"]) < float(got["counted_before"])


def test_bench_gives_a_row_for_each_map():
    got = rows(
        "bench", SQUARE, NOTCHED, "--queries 100 --kind optimal", env={"TEAVIS_KERNEL": "scalar"}
    )
    assert [(each["map"], each["mesh"], each["kernel"]) for each in got] == [
        (str(SQUARE), "optimal", "scalar"),
        (str(NOTCHED), "optimal", "scalar"),
    ]
    assert got[0]["expansions"] == "3"
    assert all(float(got[0][time]) > 0 for time in ("build_ms", "single_us", "batch_us", "area_us"))


@pytest.fixture(scope="module")
def bare_map():
    return run("info", SCREEN, "--size 200 --format svg").stdout


@pytest.mark.parametrize(
    "question",
    [
        "info",
        "region --at 1,5",
        "region --at 1,5 --list vertices --format csv",
        "sees --from 1,5 --to 9,5",
        "ray --at 1,5 --beams 9",
        "graph",
        "path --from 1,5 --to 9,5",
        "cover --at 1,5",
        "cover --from 1,1 --to 1,2",
        "field --step 1",
        "field --step 1 --at 1,5",
        "mesh",
    ],
)
def test_every_verb_draws_more_than_the_map(question, bare_map, tmp_path):
    run(question, SCREEN, "--size 200 -o", tmp_path / "a.svg")
    drawn = (tmp_path / "a.svg").read_text()
    assert "<svg" in drawn
    assert (drawn == bare_map) == (question == "info")


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.tif", b"II")]
)
def test_the_extension_names_the_format(name, start, tmp_path):
    size = "" if name == "a.tif" else "--size 200"
    assert run("field", SCREEN, "--step 1", size, "-o", tmp_path / name).stdout == ""
    assert (tmp_path / name).read_bytes().startswith(start)
