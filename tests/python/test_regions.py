import math
import xml.etree.ElementTree as ET

import geopandas
import numpy as np
import pytest
import shapely
from pytest import approx

import teavis
from teavis import EdgeKind, Status, VertexKind


def test_a_region_has_the_measures_of_its_figure(room):
    region = room.region((2, 5))
    figure = shapely.Polygon([(0, 0), (10, 0), (10, 1), (4, 4), (4, 6), (10, 9), (10, 10), (0, 10)])
    assert region.to_shapely().equals(figure)
    assert shapely.geometry.shape(region).equals(figure)
    assert (region.area, region.perimeter) == approx((70, figure.length))
    assert (region.wall_length, region.occlusivity) == approx((34, 2 * math.hypot(6, 3)))
    assert region.compactness == approx(4 * math.pi * 70 / figure.length**2)
    assert (region.drift, region.drift_angle) == approx((figure.centroid.x - 2, 0))
    assert (region.min_distance, region.max_distance) == approx((2, math.hypot(8, 5)))
    assert sorted(region.walls.values()) == approx([2, 2, 10, 10, 10])


def test_flags_say_what_each_point_and_edge_is(room):
    region = room.region((2, 5))
    hits = region.vertices == VertexKind.RAY_HIT
    assert sorted(region.points[hits].tolist()) == [[10, 1], [10, 9]]
    assert np.array_equal(room.vertices[region.vertices[~hits]], region.points[~hits])
    assert region.hit_walls[hits].tolist() == [room.ray((8, 5), 0).wall] * 2
    assert (region.edges == EdgeKind.OCCLUDING).sum() == 2
    assert len(room.expanded_edges((2, 5))) == region.expansions > 0
    assert set(room.abstract_region((2, 5))["wall"]) == set(region.walls)


def test_range_and_cone_cut_true_arcs(room):
    region = room.region((2, 2), range=1.5, heading=1, fov=2)
    assert region.area == approx(1.5**2, rel=1e-12)
    assert {EdgeKind.ARC, EdgeKind.CONE_SIDE} == set(region.edges)
    assert region.to_shapely(0.1).area < region.to_shapely().area == approx(1.5**2, rel=1e-3)


def test_a_fov_that_seems_to_be_in_degrees_is_pointed_out(room):
    with pytest.warns(UserWarning, match="fov of 90 .* radians"):
        assert room.region((2, 5), fov=90).area == 70


def test_antennae_come_on_request():
    steps = [shapely.box(2, 5, 3, 6), shapely.box(5, 4, 6, 5)]
    m = teavis.Map(shapely.box(0, 0, 10, 10), steps)
    assert EdgeKind.ANTENNA not in m.region((1, 5)).edges
    assert EdgeKind.ANTENNA in m.region((1, 5), antennae=True).edges


def test_an_observer_outside_raises_unless_snapped(room):
    with pytest.raises(teavis.OutsideError, match=r"\(5.0, 5.0\) is outside.*snap="):
        room.region((5, 5))
    with pytest.raises(teavis.OutsideError, match=r"spans \(0, 0\) to \(10, 10\)"):
        room.region((50, 5))
    assert room.region((-0.5, 5), snap=1).observer == (0, 5)


def test_a_batch_holds_each_single_region(forest):
    observers = np.random.default_rng(2).uniform(-3, 63, (3000, 2))
    ranges, headings = np.linspace(3, 50, 3000), np.linspace(-3, 3, 3000)
    regions = forest.regions(observers, range=ranges, heading=headings, fov=4)
    measures = forest.measures(observers, range=ranges, heading=headings, fov=4)
    assert np.array_equal(regions.status == Status.OK, forest.contains(observers))
    assert np.array_equal(np.isnan(measures["area"]), regions.status == Status.OUTSIDE)
    for i in range(0, 3000, 7):
        part = slice(*regions.offsets[i : i + 2])
        if regions[i] is None:
            assert part.start == part.stop
            continue
        one = forest.region(observers[i], range=ranges[i], heading=headings[i], fov=4)
        for name in ("points", "vertices", "edges"):
            assert np.array_equal(getattr(regions, name)[part], getattr(one, name))
        assert [measures[name][i] for name in measures] == approx(
            [getattr(one, n) for n in measures]
        )
        assert regions[i].area == one.area


def test_results_of_many_megabytes_stay_whole(forest):
    observers = forest.sample(8000)
    regions = forest.regions(observers)
    assert regions.points.nbytes > 8 << 20
    rings = np.repeat(np.arange(8000), np.diff(regions.offsets))
    areas = shapely.area(shapely.polygons(shapely.linearrings(regions.points, indices=rings)))
    np.testing.assert_allclose(areas, forest.measures(observers, "area")["area"])


def test_shapely_gets_polygons_multipolygons_and_gaps():
    m = teavis.Map([shapely.box(0, 0, 1, 1), shapely.box(1, 1, 3, 3)])
    regions = m.regions([(0.5, 0.5), (1, 1), (0, 3), (2, 2)])
    shapes = regions.to_shapely()
    assert shapely.get_type_id(shapes).tolist() == [3, 6, -1, 3]
    np.testing.assert_equal(shapely.area(shapes), [1, 5, math.nan, 4])
    assert len(regions.lobe_offsets) == 5
    assert len(regions[1].lobe_offsets) == 3
    assert regions[1].__geo_interface__["type"] == "MultiPolygon"
    np.testing.assert_equal(regions.to_geopandas()["area"].to_numpy(), [1, 5, math.nan, 4])


def test_a_cone_that_faces_its_wall_is_empty(room):
    region = room.region((0, 5), heading=math.pi, fov=1)
    assert (region.area, region.points.shape, region.walls) == (0, (0, 2), {})
    assert region.to_shapely().is_empty
    assert shapely.geometry.shape(region).is_empty


@pytest.mark.parametrize(
    "observers",
    [
        [(2, 5), (5, 2)],
        np.array([[2, 5], [5, 2]], np.float32),
        np.array([[2, 5], [5, 2]], ">f8"),
        np.array([[2.0, 9, 5], [5, 9, 2]])[:, ::2],
        shapely.points([(2, 5, 1), (5, 2, 1)]),
        shapely.MultiPoint([(2, 5), (5, 2)]),
        geopandas.GeoDataFrame({"a": [1, 2]}, geometry=shapely.points([(2, 5), (5, 2)])),
    ],
)
def test_points_come_in_any_container(room, observers):
    assert room.measures(observers)["area"] == approx([70, 70])


def test_batches_may_be_empty_or_have_any_shape(room):
    assert room.measures([])["area"].shape == (0,)
    assert room.regions([]).to_shapely().shape == (0,)
    assert room.measures(np.ones((3, 4, 2)), range=[1, 1, 1, 1])["area"].shape == (3, 4)


@pytest.mark.parametrize(
    ("observers", "options", "message"),
    [
        ([(1, 1), (math.nan, 1)], {}, "(?i)nan|finite"),
        ([(1, 1, 1)], {}, r"shape \(1, 3\)"),
        ([shapely.Point(1, 1), None], {}, "item 1 is None"),
        ([shapely.box(0, 0, 1, 1)], {}, "not a point"),
        ([(1, 1)], {"range": -1}, "range"),
        ([(1, 1)], {"range": [1, 2]}, r"range: expected one number or shape \(1,\)"),
        ([(1, 1)], {"names": "size"}, "choose from 'area'"),
        ([(1, 1)], {"threads": 2**32}, "threads"),
    ],
)
def test_bad_arguments_get_their_cause(room, observers, options, message):
    with pytest.raises(teavis.InvalidError, match=message):
        room.measures(observers, **options)


def test_pictures_keep_their_detail_far_from_the_origin():
    def pictures(shift):
        corners = np.array([(0, 0), (8, 0), (8, 8), (4, 2), (0, 8)]) + shift
        m, a, b = teavis.Map(corners), corners[4], corners[2]
        drawn = [m, m.region(a), m.regions([a, b]), m.path(a, b), m.cover([a])]
        return [each._repr_svg_() for each in drawn]

    near = pictures(0)
    assert near == pictures(2**23)
    assert len(set(near[:4])) == 4
    assert {ET.fromstring(text).tag for text in near} == {"{http://www.w3.org/2000/svg}svg"}


def test_a_frame_of_regions_lines_up_with_its_observers(room):
    cameras = geopandas.GeoDataFrame(geometry=shapely.points([(2, 5), (5, 5)]), index=[1, 0])
    cameras["seen"] = room.regions(cameras).to_geopandas()["area"]
    np.testing.assert_equal(cameras["seen"].to_numpy(), [70, np.nan])
    assert room.regions(cameras).to_geopandas().geometry[1].area == 70


def test_a_masked_range_is_refused(room):
    with pytest.raises(teavis.InvalidError, match="range: some values are masked"):
        room.measures([(2, 5)], range=np.ma.array([1.0], mask=[True]))


def test_regions_that_outgrow_their_forecast_are_kept_whole(forest):
    """Small regions first, so that the room reserved at their rate runs out."""
    observers, ranges = forest.sample(30_000), np.repeat([0.5, np.inf], [20_000, 10_000])
    found = forest.regions(observers, range=ranges)
    assert found.offsets[20_000] * 16 > 1 << 20
    for i in range(0, len(observers), 499):
        points = found.points[found.offsets[i] : found.offsets[i + 1]]
        assert np.array_equal(points, forest.region(observers[i], range=ranges[i]).points)
