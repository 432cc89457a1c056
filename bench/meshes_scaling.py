#!/usr/bin/env python3
"""Time `teavis mesh` on generated towns that grow tenfold, on one thread."""

from __future__ import annotations

import argparse
import cmath
import math
import random
import tempfile
from pathlib import Path

from meshes_command import Teavis, add_teavis_option, print_table

CORNERS = 12  # of each building
PLOT = 12.0  # the side of the square that it stands in


def ring(points: list[complex]) -> str:
    """Write a closed ring as WKT."""
    return "(" + ", ".join(f"{p.real:.4f} {p.imag:.4f}" for p in [*points, points[0]]) + ")"


def town(vertices: int) -> str:
    """Make one square of free space, with a star-shaped building somewhere in each plot."""
    dice = random.Random(1)
    buildings = max(vertices // CORNERS, 1)
    side = math.ceil(math.sqrt(buildings))
    rings = [ring([side * PLOT * corner for corner in (0j, 1, 1 + 1j, 1j)])]
    for plot in dice.sample(range(side * side), buildings):
        radius = dice.uniform(0.25, 0.42)
        place = complex(dice.uniform(radius, 1 - radius), dice.uniform(radius, 1 - radius))
        centre = complex(*divmod(plot, side)) + place
        # The streets wind, so that a larger town has no longer views.
        centre += complex(math.sin(centre.imag), math.sin(centre.real)) / 2
        angles = [math.tau * (k + dice.random() / 2) / CORNERS for k in range(CORNERS)]
        corners = [centre + cmath.rect(radius * dice.uniform(0.8, 0.99), a) for a in angles]
        rings.append(ring([PLOT * corner for corner in corners]))
    return f"POLYGON ({', '.join(rings)})"


def main() -> None:
    """Print a row for each size."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=3000, help="of the first (default 3000)")
    parser.add_argument("--sizes", type=int, default=3, help="how many towns (default 3)")
    add_teavis_option(parser)
    options = parser.parse_args()
    rows = []
    last_seconds = 0.0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "town.wkt")
        for size in range(options.sizes):
            vertices = options.vertices * 10**size
            path.write_text(town(vertices), encoding="ascii")
            row = Teavis(options.teavis).row("mesh", str(path))
            seconds = float(row["seconds"])
            before, after = float(row["expected_before"]), float(row["expected_expansions"])
            growth = f"{seconds / last_seconds:.1f}" if last_seconds else ""
            rows.append([str(vertices), f"{before:.1f}", f"{after:.1f}", f"{seconds:.2f}", growth])
            last_seconds = seconds
    print_table(["vertices", "expansions, cdt", "optimal", "seconds", "times the last"], rows)


if __name__ == "__main__":
    main()
