import math

import numpy as np
import pytest
import scipy.sparse.csgraph
import shapely
from pytest import approx

import teavis
from teavis import Status


def sight_by_geos(shape, a, b):
    ends = np.stack(np.broadcast_arrays(a[:, None], b), axis=2)
    shapely.prepare(shape)
    return shapely.covers(shape, shapely.linestrings(ends))


def test_one_sight_line_gives_a_bool(room):
    assert room.sees((2, 5), shapely.Point(2, 9)) is True
    assert room.sees((2, 4), (8, 4)) is True
    assert room.sees((2, 5), (8, 5)) is False
    assert room.sees((2, 5), (2, 9), range=3) is False
    assert room.sees((5, 5), (5, 5)) is False


def test_sight_and_graphs_agree_with_geos(forest, forest_shape):
    a, b = forest.sample(30, seed=1), forest.sample(40, seed=2)
    expected = sight_by_geos(forest_shape, a, b)
    assert np.array_equal(forest.sees(a[:, None], b), expected)
    for targets in (b, forest.targets(b)):
        distances = np.linalg.norm(a[:, None] - b, axis=2) * expected
        np.testing.assert_allclose(forest.graph(a, targets).to_scipy().toarray(), distances)
        assert np.array_equal(forest.visible_points(a[3], targets), np.flatnonzero(expected[3]))
    among = sight_by_geos(forest_shape, a, a) & ~np.eye(30, dtype=bool)
    assert np.array_equal(forest.graph(a).edges(), np.argwhere(among))
    corners = sight_by_geos(forest_shape, a, forest.vertices)
    assert np.array_equal(forest.graph(a, "vertices").edges(), np.argwhere(corners))
    assert np.array_equal(forest.visible_vertices(a[0]), np.flatnonzero(corners[0]))


def test_the_reflex_graph_of_a_pillar_is_its_outline(room):
    assert room.graph("reflex").distances.tolist() == [2] * 8
    assert room.graph(range=3).distances.tolist() == [2] * 8
    graph = room.graph([(2, 5), (5, 5)], "reflex")
    assert sorted(room.vertices[graph.columns].tolist()) == [[4, 4], [4, 6]]
    assert graph.status.tolist() == [Status.OK, Status.OUTSIDE]
    assert room.graph([]).to_scipy().shape == (0, 0)


def test_rays_end_on_a_wall_a_vertex_or_the_range(room):
    hit = room.ray((2, 5), 0)
    assert (hit.distance, hit.point, hit.vertex) == (2, (4, 5), None)
    assert room.vertices[room.walls[hit.wall]["from"]].tolist() == [4, 4]
    assert room.vertices[room.ray((1, 2), direction=(-1, -2)).vertex].tolist() == [0, 0]
    assert room.ray((2, 5), 0, range=1) == teavis.Hit(1, (3, 5), None, None)
    with pytest.raises(teavis.OutsideError):
        room.ray((5, 5), 0)
    with pytest.raises(TypeError, match="heading or direction"):
        room.ray((2, 5))


def test_origins_and_headings_broadcast_to_scans(room):
    hits = room.rays(np.array([(2, 3), (5, 5)])[:, None], np.arange(4) * math.pi / 2)
    np.testing.assert_equal(hits.distance, [[8, 7, 2, 3], [math.nan] * 4])
    assert hits.point[0].tolist() == [[10, 3], [2, 10], [0, 3], [2, 0]]
    assert hits.status.tolist() == [[Status.OK] * 4, [Status.OUTSIDE] * 4]
    with pytest.raises(teavis.InvalidError, match="do not pair up"):
        room.rays([(1, 1), (2, 2)], [0, 1, 2])


def test_a_path_turns_at_corners(room, parted):
    path = room.path((2, 4.5), (8, 4.5))
    assert path.points.tolist() == [[2, 4.5], [4, 4], [6, 4], [8, 4.5]]
    assert path.length == approx(path.to_shapely().length)
    assert shapely.geometry.shape(path) == path.to_shapely()
    assert np.array_equal(room.vertices[path.vertices[1:-1]], path.points[1:-1])
    assert parted.path((1, 1), (9, 1)) is None
    for ends in ([(1, 1), (5, 5)], [(5, 5), (1, 1)]):
        with pytest.raises(teavis.OutsideError, match=r"\(5.0, 5.0\)"):
            room.path(*ends)


def test_paths_have_a_status_each(parted):
    paths = parted.paths((1, 1), [(9, 1), (4, 5), (20, 1)])
    assert paths.status.tolist() == [Status.UNREACHABLE, Status.OK, Status.OUTSIDE]
    np.testing.assert_equal(paths.length, [math.nan, 5, math.nan])
    assert paths.to_shapely().tolist() == [None, shapely.LineString([(1, 1), (4, 5)]), None]


def test_paths_are_as_short_as_dijkstras_on_the_graph(forest):
    lengths = scipy.sparse.csgraph.dijkstra(forest.graph().to_scipy(), indices=0)
    np.testing.assert_allclose(forest.paths(forest.vertices[0], forest.vertices).length, lengths)


def test_cover_is_the_union_of_the_regions(forest, forest_shape):
    observers = forest.sample(5)
    union = shapely.union_all(forest.regions(observers).to_shapely())
    cover = forest.cover([*observers, (-1, -1)])
    assert (cover.area, cover.fraction) == approx((union.area, union.area / forest_shape.area))
    assert cover.outside_count == 1
    assert shapely.geometry.shape(cover).area == approx(union.area)
    assert cover.unseen.to_shapely().area == approx(forest_shape.area - union.area)


def test_a_route_sees_a_stadium_within_range(room):
    cover = room.cover_route(shapely.LineString([(2, 2), (8, 2)]), range=1, deviation=1e-6)
    assert cover.area == approx(12 + math.pi, rel=1e-5)
    two = shapely.MultiLineString([[(2, 2), (8, 2)], [(2, 8), (8, 8)]])
    assert room.cover_route(two, range=1).area == approx(2 * cover.area, rel=1e-3)
    whole = room.cover_route([(1, 1), (9, 1), (9, 9), (1, 9)])
    assert (whole.fraction, len(whole.seen.to_shapely().interiors)) == (approx(1), 1)


def test_a_field_is_the_measures_at_cell_centres():
    m = teavis.Map([(0, 0), (8, 0), (8, 2), (2, 2), (2, 4), (0, 4)])
    field = m.field(0.02, ["perimeter", "area"], range=3)
    centres = field.grid.centres()
    assert (centres.shape, field.grid.extent) == ((200, 400, 2), (0, 8, 0, 4))
    assert centres[1, 2] == approx([0.05, 0.03])
    for name, values in m.measures(centres, list(field), range=3).items():
        np.testing.assert_equal(field[name], values)
    assert m.field(1) == m.field(1) != m.field(1, range=3)


def test_a_field_counts_the_observers_that_see_each_cell(parted):
    counts = parted.field_seen(teavis.Grid((0, 0), 5, 3, 1), [(1, 1), (2, 2), (9, 9)])["seen"]
    np.testing.assert_equal(counts, [[2, 1, math.nan]])
