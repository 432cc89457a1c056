"""Small maps of the kinds that break visibility code."""

import pytest
from command import CASES, numbers, row, rows

# Worked out from the coordinates.
ANSWERS = [
    ("on-a-corner", "region --at 6,4", "area", 8),
    ("on-a-corner", "region --at 0,0", "area", 24.666666666667),
    ("on-a-corner", "region --at 5,3", "status", "outside"),
    ("clockwise-repeated-points", "region --at 5,0", "area", 100),
    ("hole-splits-room", "region --at 5,5", "area", 60),
    ("hole-splits-room", "sees --from 0,5 --to 0,9", "visible", 0),
    ("hole-splits-room", "path --from 5,5 --to 5,9", "status", "unreachable"),
    ("hole-crosses-border", "info", "area", 90),
    ("hole-crosses-border", "region --at 5,-1", "status", "outside"),
    ("hole-crosses-border", "sees --from 1,0 --to 9,0", "visible", 0),
    ("overlapping-holes", "info", "area", 72),
    ("overlapping-holes", "region --at 5,5", "status", "outside"),
    ("holes-share-an-edge", "info", "area", 84),
    ("holes-share-an-edge", "sees --from 1,5 --to 9,5", "visible", 0),
    ("holes-share-an-edge", "sees --from 1,3 --to 9,3", "visible", 1),
    ("holes-share-an-edge", "path --from 3,5 --to 7,5", "length", 8),
    ("holes-meet-at-a-point", "region --at 5,5", "area", 50),
    ("holes-meet-at-a-point", "sees --from 4,6 --to 6,4", "visible", 0),
    ("holes-meet-at-a-point", "sees --from 5,5 --to 6,4", "visible", 1),
    ("thin-wall", "region --at 2,4", "area", 50),
    ("thin-wall", "region --at 5,7", "area", 100),
    ("thin-wall", "sees --from 2,4 --to 8,4", "visible", 0),
    ("free-standing-wall", "region --at 0,5", "area", 85),
    ("free-standing-wall", "region --at 5,1", "area", 100),
    ("free-standing-wall", "sees --from 1,4 --to 9,4", "visible", 1),
    ("far-from-origin", "region --at 500000,5400005", "area", 85),
]

# Map, bounds, range, and x, y and area by a brute-force angular sweep.
TANGLES = [
    (
        "walls-on-a-lattice",
        "-77.0,-77.0,108.0,108.0",
        37.0,
        [
            (21.009947781095864, 1.483845904598291, 1113.513474),
            (4.452168869706939, 7.953192393164311, 140.345497),
            (31.218065403083365, 1.0033998997387688, 2443.703462),
            (23.92618714770684, 24.93962227433013, 9.572187082),
            (21.263337999329615, 24.843609842397647, 82.79065958),
            (17.567921350275554, 20.21090800628902, 43.38566536),
        ],
    ),
    (
        "walls-nearly-through-one-point",
        "-44.622956823721,-42.233414971946,45.211559614799995,45.633247821073",
        17.967,
        [
            (5.190165218993668, 4.3144643073742674, 128.3353303),
            (-1.1168744649139866, 0.37038768998424754, 40.05979333),
            (-2.6419265157421528, -1.8366364012357916, 91.64281907),
            (-6.464914463019009, 2.9299574180331103, 184.8752917),
            (4.951607268040382, 3.625684540988246, 108.8783948),
            (-2.224121981865496, -0.41531201990644195, 24.38414604),
        ],
    ),
    (
        "walls-nearly-on-one-line",
        "-58.3,-58.4,87.7,72.4",
        29.2,
        [
            (28.077101739267075, 13.573972901169231, 1822.859762),
            (23.875749885856507, 5.445766193223813, 1159.905873),
            (21.633680062321346, 1.3794648128327607, 739.473352),
            (15.959473240786732, 8.710163513514452, 419.7880934),
            (18.128121326722507, 4.596623854870247, 588.4782937),
            (2.301409539675807, 0.15178709872396556, 1469.040752),
        ],
    ),
]


@pytest.mark.parametrize(("case", "question", "column", "answer"), ANSWERS)
def test_a_degenerate_map_gets_the_right_answer(case, question, column, answer):
    got = row(question, CASES / f"{case}.wkt", status=3 if answer == "outside" else 0)[column]
    assert got == answer if isinstance(answer, str) else float(got) == pytest.approx(answer, 1e-11)


@pytest.mark.parametrize(("case", "bounds", "reach", "answers"), TANGLES)
def test_a_tangle_of_thin_walls_gets_the_right_areas(case, bounds, reach, answers):
    observers = [f"--at={x},{y}" for x, y, _ in answers]
    got = rows("region", CASES / f"{case}.wkt", f"--bounds {bounds} --range {reach}", observers)
    assert numbers(got, "area") == pytest.approx([area for _, _, area in answers], 1e-7)
