"""Draws the table of query times in docs/performance.md: plot.py [PAGE [PICTURE]]."""

import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

ROW = re.compile(r"^\| ([^|]+) \| [\d.,]+ \| [\d.,]+ \| [\d.,]+ \| ([\d.]+) \| ([\d.]+) \|$", re.M)
INK, DELAUNAY, OPTIMAL = "#374151", "#a8b4c4", "#f5a623"


def main(page: str = "docs/performance.md", picture: str = "docs/images/performance.png") -> None:
    first_section = Path(page).read_text("utf-8").split("\n## ")[1]
    names, delaunay, optimal = zip(*ROW.findall(first_section), strict=True)
    figure = Figure(figsize=(8, 1 + 0.42 * len(names)), layout="constrained")
    axes = figure.subplots()
    for shift, ratios, colour, label in (
        (-0.19, delaunay, DELAUNAY, "Delaunay mesh"),
        (0.19, optimal, OPTIMAL, "optimal mesh"),
    ):
        places = [row + shift for row in range(len(names))]
        bars = axes.barh(places, [float(each) for each in ratios], 0.36, color=colour, label=label)
        axes.bar_label(bars, ratios, padding=3, fontsize=8, color=INK)
    axes.axvline(1, color=INK, linewidth=1)
    axes.set_yticks(range(len(names)), names)
    axes.invert_yaxis()
    axes.set_xlabel("Times as fast as TriVis (the line), on one thread")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(*sys.argv[1:])
