"""Runs the built command, which the variable TEAVIS names."""

import csv
import io
import json
import os
import subprocess
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TEAVIS = str(Path(os.environ.get("TEAVIS", ROOT / "build" / "teavis")).resolve())
CASES = ROOT / "tests" / "data" / "cases"
EXAMPLES = ROOT / "examples" / "maps"

os.environ["LSAN_OPTIONS"] = f"suppressions='{ROOT}/tests/cli/leaks.supp':print_suppressions=0"

# Both are a 10 x 10 room: one empty, one with a thin wall from (5, 4) to (5, 6).
SQUARE = CASES / "clockwise-repeated-points.wkt"
SCREEN = CASES / "free-standing-wall.wkt"


def words(*args):
    """Strings are split at spaces. Paths, and the items of a list, stay whole."""
    result = [TEAVIS]
    for arg in args:
        if isinstance(arg, str):
            result += arg.split()
        else:
            result += arg if isinstance(arg, list) else [str(arg)]
    return result


def run(*args, status=0, **options):
    options = {"stdout": subprocess.PIPE, "encoding": "utf-8", **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(words(*args), stderr=subprocess.PIPE, timeout=120, check=False, **options)
    assert done.returncode == status, done.stderr
    return done


def rows(*args, **options):
    text = run(*args, "--format csv", **options).stdout
    return list(csv.DictReader(io.StringIO(text)))


def row(*args, **options):
    (only,) = rows(*args, **options)
    return only


def features(*args, **options):
    return json.loads(run(*args, "--format geojson", **options).stdout)["features"]


def numbers(table, column):
    return [float(each[column]) for each in table]


def message(*args, status, **options):
    """The one line of a run that fails."""
    done = run(*args, status=status, **options)
    assert not done.stdout
    (line,) = done.stderr.splitlines()
    return line


def ring_area(ring):
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in pairwise(ring)) / 2


def area_of(geometry):
    """Signed, so it is right only when outer rings run counter-clockwise and holes clockwise."""
    polygons = geometry["coordinates"]
    if geometry["type"] == "Polygon":
        polygons = [polygons]
    assert all(ring[0] == ring[-1] for polygon in polygons for ring in polygon)
    return sum(ring_area(ring) for polygon in polygons for ring in polygon)
