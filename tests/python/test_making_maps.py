import copy
import gc
import math
import pickle

import geopandas
import numpy as np
import pytest
import shapely
from shapely import LineString, Point, box

import teavis
from teavis import Map

SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]
PILLAR = [(4, 4), (6, 4), (6, 6), (4, 6)]
ROOM = shapely.Polygon(SQUARE, [PILLAR])


@pytest.mark.parametrize(
    "arguments",
    [
        {"free": ROOM},
        {"free": shapely.force_3d(ROOM, 3)},
        {"free": [None, shapely.Polygon(), ROOM, Point(50, 50)]},
        {"free": shapely.GeometryCollection([shapely.MultiPolygon([ROOM]), LineString()])},
        {"free": ROOM.__geo_interface__},
        {"free": geopandas.GeoDataFrame(geometry=[ROOM])},
        {"free": SQUARE, "obstacles": PILLAR},
        {"free": np.array(SQUARE), "obstacles": np.array([PILLAR]), "walls": []},
        {"free": box(0, 0, 10, 10), "obstacles": [box(4, 4, 5.5, 6), box(5, 4, 6, 6)]},
        {"obstacles": [PILLAR, PILLAR[:3]], "bounds": (0, 0, 10, 10)},
    ],
)
def test_every_spelling_of_a_room_gives_the_same_view(arguments):
    m = Map(**arguments)
    assert (m.area, m.bounds, m.hole_count, m.component_count) == (96, (0, 0, 10, 10), 1, 1)
    assert m.region((2, 5)).area == pytest.approx(70)


def test_each_hole_belongs_to_its_own_polygon():
    line = LineString([(1, 1), (1, 2)])
    assert Map([ROOM, line, box(4, 4, 5, 6)]).area == 98
    courtyard = Map(obstacles=ROOM, bounds=(-1, -1, 11, 11))
    assert (courtyard.region((5, 5)).area, courtyard.component_count) == (4, 2)


@pytest.mark.parametrize(
    "walls",
    [
        LineString([(5, 0), (5, 10)]),
        np.array([[[5, 0], [5, 4]], [[5, 4], [5, 10]]]),
        box(-1, -1, 5, 11),
    ],
)
def test_thin_walls_block_sight_and_take_no_area(walls):
    m = Map(SQUARE, walls=walls)
    assert (m.area, m.region((2, 2)).area) == (100, 50)


def test_a_grid_has_row_zero_lowest_and_blocks_unknown_cells():
    cells = np.array([[0, 1, 0], [0, -1, math.nan]])
    m = Map.from_grid(np.asfortranarray(cells), step=2, origin=(10, 20))
    assert (m.area, m.component_count) == (12, 2)
    assert m.contains([(11, 23), (15, 21), (15, 23)]).tolist() == [True, True, False]
    assert Map.from_grid([[0, 0]], angle=math.pi / 2).bounds == (-1, 0, 0, 2)
    assert Map.from_grid(np.ma.array([[0, 0]], mask=[[0, 1]])).area == 1


def test_walls_name_the_row_that_they_came_from():
    shapes = geopandas.GeoSeries([box(4, 4, 6, 6), LineString([(8, 0), (8, 3)])], ["pier", "pane"])
    m = Map(SQUARE, shapes)
    hits = [m.ray((2, 5), 0), m.ray((2, 1), 0), m.ray((2, 9), 0)]
    assert [m.label(hit.wall) for hit in hits] == ["pier", "pane", None]


def test_degrees_and_mixed_systems_are_refused():
    projected = geopandas.GeoSeries([ROOM], crs=25832)
    with pytest.raises(teavis.InvalidError, match="Project first"):
        Map(projected.to_crs(4326))
    with pytest.raises(teavis.InvalidError, match="not the map's"):
        Map(projected, obstacles=projected.to_crs(3857))
    m, points = Map(projected), geopandas.GeoSeries([Point(2, 5)], crs=25832)
    assert m.regions(points).to_geopandas().crs == "EPSG:25832"
    for crs, message in ((4326, "Project first"), (3857, "not the map's")):
        with pytest.raises(teavis.InvalidError, match=message):
            m.measures(points.to_crs(crs))


@pytest.mark.parametrize(
    ("free", "error", "message"),
    [
        (None, teavis.InvalidError, "no "),
        ([(0, 0), (1, math.nan), (1, 1)], teavis.InvalidError, "(?i)nan|finite"),
        ([SQUARE, PILLAR], teavis.InvalidError, "rooms or holes"),
        ([0, 0, 10, 10], teavis.InvalidError, "rings or lines"),
        (np.zeros((5, 5)), teavis.InvalidError, "shape"),
        ("room.wkt", TypeError, "Map.load"),
    ],
)
def test_a_bad_map_gets_its_cause(free, error, message):
    with pytest.raises(error, match=message):
        Map(free)


def test_the_mesh_tiles_free_space(forest, forest_shape):
    triangles = shapely.polygons(forest.vertices[forest.triangles])
    assert shapely.area(triangles).sum() == pytest.approx(forest_shape.area)
    ends = forest.vertices[forest.walls["from"]] - forest.vertices[forest.walls["to"]]
    assert np.hypot(*ends.T).sum() == pytest.approx(forest_shape.length)
    points = forest.sample(200, seed=3)
    assert shapely.intersects(triangles[forest.locate(points)], shapely.points(points)).all()
    assert np.array_equal(forest.sample(50, seed=3, first=150), points[150:])


def test_snap_moves_only_what_is_in_reach(room):
    moved = room.snap([(1, 1), (-0.5, 3), (-2, 3)], 1)
    np.testing.assert_allclose(moved, [(1, 1), (0, 3), (math.nan, math.nan)])


def test_arrays_outlive_their_map_and_cannot_alter_it():
    m = Map(SQUARE)
    vertices, points = m.vertices, m.region((1, 1)).points
    del m
    gc.collect()
    Map(PILLAR).region((5, 5))
    assert sorted(map(tuple, vertices)) == sorted(map(tuple, points)) == sorted(SQUARE)
    with pytest.raises(ValueError, match="read-only"):
        vertices[0] = 1


@pytest.mark.parametrize("duplicate", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy])
def test_maps_and_results_pickle(room, duplicate):
    m = duplicate(Map(geopandas.GeoSeries([ROOM], crs=25832)).optimized())
    assert (m.mesh, m.crs, m.region((2, 5)).area) == ("optimal", "EPSG:25832", pytest.approx(70))
    assert duplicate(room.region((2, 5), range=1)).area == pytest.approx(math.pi)
    regions = duplicate(room.regions([(2, 5), (2, 2)], range=[1, 2]))
    assert regions[1].area == pytest.approx(4 * math.pi)
    assert room.visible_points((2, 5), duplicate(room.targets([(9, 5), (2, 9)]))).tolist() == [1]
    assert duplicate(room.cover([(2, 5)])).seen.to_shapely().area == pytest.approx(70)
    assert duplicate(room.path((0, 0), (3, 4))).length == 5
    assert duplicate(room.field(5))["area"].shape == (2, 2)


@pytest.mark.parametrize("kind", ["cdt", "optimal", "minvt", "maxvt", "min-length", "max-length"])
def test_every_mesh_gives_the_same_areas(forest, kind):
    m, points = forest.optimized(kind, iterations=5), forest.sample(100)
    assert m.mesh == kind
    np.testing.assert_allclose(m.measures(points)["area"], forest.measures(points)["area"])


def test_an_optimised_mesh_expands_less(forest):
    assert forest.optimized().expected_expansions() < forest.expected_expansions()
    workload = 30 + np.random.default_rng(1).uniform(-1, 1, (50, 2))
    before, after = (
        m.measures(workload)["expansions"].mean()
        for m in (forest, forest.optimized(workload=workload))
    )
    assert after < before


def test_a_custom_weight_picks_the_diagonal():
    kite = Map([(0, 0), (4, -1), (8, 0), (4, 1)])
    m = kite.optimized(weight=lambda a, b: -math.dist(kite.vertices[a], kite.vertices[b]))
    shared = np.intersect1d(*m.triangles)
    assert (m.mesh, sorted(m.vertices[shared].tolist())) == ("custom", [[0, 0], [8, 0]])
    with pytest.raises(ZeroDivisionError):
        kite.optimized(weight=lambda a, b: 1 / 0)


def test_a_list_of_geojson_objects_or_regions_is_taken(room):
    features = [box(1, 1, 2, 2).__geo_interface__, box(3, 3, 5, 5).__geo_interface__]
    assert teavis.Map(box(0, 0, 10, 10), features).area == 95
    assert teavis.Map([room.region((2, 5))]).area == 70
