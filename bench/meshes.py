#!/usr/bin/env python3
"""Repeat the two result tables of Mikula and Kulich (2024) on a folder of maps.

Prints them as Markdown, and writes every measurement to meshes.csv and a plot of query time
against expansions to meshes.png. Everything runs on one thread.
"""

from __future__ import annotations

import argparse
import csv
import math
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from statistics import fmean

from meshes_command import Teavis, add_teavis_option, print_table

SAMPLED = [f"{name}-{distance}" for name in ("minvt", "minvto") for distance in (2, 4, 8)]
FOR_ANY_RANGE = ["optimal", "min-length", *SAMPLED]
FOR_NO_RANGE = ["max-length", "maxvt-2"]
FOR_ONE_RANGE = [f"d-{name}" for name in ("optimal", *SAMPLED)]
KINDS = FOR_ANY_RANGE + FOR_NO_RANGE + FOR_ONE_RANGE
RANGES = [128.0, 64.0, 32.0, 16.0, 8.0, 4.0, 2.0]
# The paper tunes on these ten of its 35 maps, and reports on the others.
TUNING_MAPS = (
    "mp_2p_03 mp_4p_02 mp_6p_02 sp_cha_01 sp_pol_04 sp_pol_06 sp_rus_03 sp_rus_05 sp_sax_02 "
    "sp_sax_07"
)


@dataclass(frozen=True)
class Result:
    """One mesh of one map, queried at one range."""

    map: str
    kind: str
    range: float
    seconds: float
    expected: float
    expansions: float
    single_us: float
    batch_us: float


def mesh_flags(kind: str, reach: float) -> list[str]:
    """Turn a name such as d-minvto-4 into options of `teavis mesh`."""
    flags = ["--range", str(reach)] if kind in FOR_ONE_RANGE else []
    kind = kind.removeprefix("d-")
    name, _, distance = kind.rpartition("-")
    if not distance.isdigit():
        return [*flags, "--kind", kind]
    if name == "minvto":
        name, flags = "minvt", [*flags, "--penalize", "50"]
    return [*flags, "--kind", name, "--sample-distance", distance]


def measure_map(teavis: Teavis, path: Path, options: argparse.Namespace) -> Iterable[Result]:
    """Build each mesh of a map, and query it at each range that it serves."""
    plans = [(kind, [math.inf, *options.ranges]) for kind in ["cdt", *FOR_ANY_RANGE]]
    plans += [(kind, [math.inf]) for kind in FOR_NO_RANGE]
    plans += [(kind, [reach]) for kind in FOR_ONE_RANGE for reach in options.ranges]
    with tempfile.TemporaryDirectory() as folder:
        saved = str(Path(folder, "mesh.tvm"))
        for kind, ranges in plans:
            if kind != "cdt" and kind not in options.kinds:
                continue
            built = teavis.row("mesh", str(path), "-o", saved, *mesh_flags(kind, ranges[0]))
            for reach in ranges:
                flags = ["--queries", str(options.queries), "--repeats", str(options.repeats)]
                flags += ["--range", str(reach)] if reach < math.inf else []
                timed = teavis.row("bench", saved, *flags)
                figures = [built["seconds"], built["expected_expansions"]]
                figures += [timed["expansions"], timed["single_us"], timed["batch_us"]]
                yield Result(path.stem, kind, reach, *map(float, figures))


def summary(results: Sequence[Result], kind: str, reach: float, maps: Sequence[str]) -> str:
    """Give means over maps: the Delaunay mesh's own figures, and others' in percent against it."""
    at_range = {(r.map, r.kind): r for r in results if r.range == reach}
    pairs = [(at_range[m, kind], at_range[m, "cdt"]) for m in maps if (m, kind) in at_range]
    if not pairs:
        return ""
    columns = ("expansions", "single_us", "batch_us")
    if kind == "cdt":
        return " / ".join(f"{fmean(getattr(r, c) for r, _ in pairs):.2f}" for c in columns)
    cells = [f"{fmean(r.seconds for r, _ in pairs):.2f} s"]
    for column in columns:
        ratios = [getattr(r, column) / (getattr(cdt, column) or math.nan) for r, cdt in pairs]
        cells.append(f"{100 * (fmean(ratios) - 1):+.1f}")
    return " / ".join(cells)


def print_tables(results: Sequence[Result], ranges: Sequence[float]) -> None:
    """Print the table by map with no range, and the table of means by range."""
    maps = list(dict.fromkeys(r.map for r in results))
    kinds = list(dict.fromkeys(r.kind for r in results))
    print("cdt: expansions / µs a single query / µs a query in a batch.")
    print("Others: build time / the same three, in percent against cdt.\n")
    unranged = [kind for kind in kinds if kind not in FOR_ONE_RANGE]
    groups = [(name, [name]) for name in maps] + [("mean", maps)]
    print_table(
        ["map", *unranged],
        [[name, *(summary(results, k, math.inf, of) for k in unranged)] for name, of in groups],
    )
    ranges = [math.inf, *ranges]
    print_table(
        ["mesh", *(f"range {reach:g}" for reach in ranges)],
        [[k, *(summary(results, k, reach, maps) for reach in ranges)] for k in kinds],
    )
    gaps = [r.expansions / r.expected - 1 for r in results if r.range == math.inf and r.expected]
    worst = max(map(abs, gaps), default=0)
    print(f"Counted expansions are within {100 * worst:.2f}% of the expected ones.")


def plot(results: Sequence[Result], path: Path) -> None:
    """Plot query time against expansions, with a point for each map and mesh."""
    # Imported here, because the tables do without it.
    from matplotlib.figure import Figure  # type: ignore[import-not-found, unused-ignore]

    unranged = [r for r in results if r.range == math.inf]
    figure = Figure(figsize=(11, 4.5), layout="constrained")
    for column, title in (("single_us", "One observer a call"), ("batch_us", "In a batch")):
        axes = figure.add_subplot(1, 2, len(figure.axes) + 1)
        for number, kind in enumerate(dict.fromkeys(r.kind for r in unranged)):
            points = [(r.expansions, getattr(r, column)) for r in unranged if r.kind == kind]
            axes.scatter(*zip(*points, strict=True), s=18, label=kind, marker="os^"[number % 3])
        axes.set(title=title, xlabel="mean expansions", ylabel="µs a query")
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.grid(alpha=0.3)
    figure.axes[0].legend(title="mesh", loc="lower right", ncols=2)
    figure.savefig(path, dpi=130)


def parse_options() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, help="of maps, in any format that teavis reads")
    add("--maps", nargs="+", default=[""], metavar="TEXT", help="only names that hold one of these")
    add("--paper", action="store_true", help="leave out the ten maps that the paper tunes on")
    add("--kinds", nargs="+", default=KINDS, choices=KINDS, metavar="KIND", help=", ".join(KINDS))
    add("--ranges", nargs="*", default=RANGES, type=float, metavar="D", help="default 128 to 2")
    add("--queries", type=int, default=200_000, help="for each mesh and range (default 200000)")
    add("--repeats", type=int, default=1, help="of each timing, of which the best counts")
    add("--out", type=Path, default=Path("build"), help="the folder to write in (default build)")
    add_teavis_option(parser)
    return parser.parse_args()


def main() -> None:
    """Measure, then report."""
    options = parse_options()
    left_out = {f"scene_{name}" for name in TUNING_MAPS.split()} if options.paper else set()
    paths = [
        path
        for path in sorted(options.folder.glob("[!.]*"))
        if path.stem not in left_out and any(text in path.name for text in options.maps)
    ]
    if not paths:
        sys.exit(f"no maps to measure in {options.folder}")
    options.out.mkdir(parents=True, exist_ok=True)
    results: list[Result] = []
    for number, path in enumerate(paths, 1):
        print(f"{number}/{len(paths)} {path.name}", file=sys.stderr)
        results += measure_map(Teavis(options.teavis), path, options)
    with (options.out / "meshes.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([[f.name for f in fields(Result)], *map(astuple, results)])
    print_tables(results, options.ranges)
    try:
        plot(results, options.out / "meshes.png")
    except ImportError:
        sys.exit("the plot needs matplotlib")


if __name__ == "__main__":
    main()
