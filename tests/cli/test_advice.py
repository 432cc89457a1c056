"""A file that is likely meant another way gets a message that leads there."""

import json

import pytest
from command import ROOT, SQUARE, row, run


def squares(spacing, levels=(0,), side=1, **members):
    def feature(i):
        x = i * spacing
        ring = [[x, 0], [x + side, 0], [x + side, side], [x, side], [x, 0]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        properties = {"level": levels[i % len(levels)]}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    features = [feature(i) for i in range(12)]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


@pytest.mark.parametrize(("spacing", "advice"), [(2, "obstacles"), (1, "rooms")])
def test_many_polygons_suggest_their_role(spacing, advice):
    plan = squares(spacing)
    assert f"--polygons {advice}" in run("info -", input=plan).stderr
    assert run("info - --polygons", advice, input=plan).stderr == ""


def test_floors_laid_over_each_other_get_one_warning():
    plan = squares(2, levels=(0, "0;1", 1, "0.0"))
    assert run("info - -q", input=plan).stderr.count("--where level=0") == 1
    assert run("info - -q --where level=0 --where level=1", input=plan).stderr == ""
    assert run("info - -q", input=squares(2, levels=(0, "0;1", "0.0"))).stderr == ""


@pytest.mark.parametrize(
    ("columns", "advice"),
    [
        ("yaw,fov", 'skipping the column "yaw"; to use it, name it heading'),
        ("z,max_range", 'skipping the column "max_range"; to use it, name it range'),
        ("z,range (ft)", '"range (ft)" is not converted'),
    ],
)
def test_a_view_column_that_is_not_used_as_written_is_mentioned(columns, advice):
    assert advice in run("region", SQUARE, "--points -", input=f"x,y,{columns}\n5,5,1,2").stderr


def test_a_yaw_beside_a_heading_is_just_another_column():
    assert run("region", SQUARE, "--points -", input="x,y,yaw,heading\n5,5,1,2").stderr == ""


def test_a_rare_geographic_system_is_not_taken_as_planar():
    def coords(code, side):
        crs = {"type": "name", "properties": {"name": f"EPSG:{code}"}}
        return row("info -", input=squares(side, side=side, crs=crs))["coords"]

    assert coords(4267, 0.001) == "lonlat"  # NAD27
    assert coords(4647, 100) == coords(25832, 0.001) == "planar"  # both are UTM


def test_a_ros_map_is_in_metres():
    plan = ROOT / "tests" / "io" / "data" / "room.yaml"
    text = run("info", plan, "--format geojson").stdout
    assert 'UNIT["metre",1]' in json.loads(text)["crs"]["properties"]["name"]
    assert row("info -", input=text)["area"] == row("info", plan)["area"]
