#!/usr/bin/env python3
"""Time what the command adds to the library: CSV to CSV, writing polygons, and large fields."""

import argparse
import csv
import io
import math
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass
class Command:
    teavis: Path
    map: Path
    threads: int
    folder: Path

    def words(self, verb: str, *flags: object) -> list[str]:
        words = (self.teavis, verb, self.map, "-q", "--threads", self.threads, *flags)
        return [str(word) for word in words]

    def row(self, verb: str, *flags: object) -> dict[str, str]:
        text = subprocess.check_output(self.words(verb, *flags, "--format", "csv"), text=True)
        return next(csv.DictReader(io.StringIO(text)))

    def seconds(self, output: Path, verb: str, *flags: object) -> float:
        """The best of three whole runs, from starting the program to its end."""
        best = math.inf
        for _ in range(3):
            output.unlink(missing_ok=True)
            start = time.perf_counter()
            subprocess.run(self.words(verb, *flags, "-o", output), check=True)
            best = min(best, time.perf_counter() - start)
        return best

    def seconds_and_megabytes(self, verb: str, *flags: object) -> tuple[float, float]:
        """GNU time gives the peak memory: a child of Python would start from Python's."""
        report = self.folder / "time"
        start = time.perf_counter()
        subprocess.run(["time", "-f", "%M", "-o", report, *self.words(verb, *flags)], check=True)
        return time.perf_counter() - start, int(report.read_text()) / 1000


def time_measures(command: Command, count: int) -> float:
    """Returns the library's microseconds for an area."""
    library = command.row("bench", "--queries", count)
    area_us = float(library["area_us"])
    print(f"library, {library['kernel']}: areas {area_us} us, polygons {library['batch_us']} us")
    points, measures = command.folder / "points.csv", command.folder / "measures.csv"
    subprocess.run(command.words("region", "--random", count, "-o", measures), check=True)
    with measures.open() as source, points.open("w") as target:
        target.writelines(",".join(line.split(",")[:2]) + "\n" for line in source)
    for names in ("area,perimeter", "all"):
        us = (
            1e6
            * command.seconds(measures, "region", "--points", points, "--measure", names)
            / count
        )
        print(f"{count} observers, CSV to CSV, {names}: {us:.2f} us, {us / area_us:.2f} x areas")
    return area_us


def time_polygons(command: Command, count: int) -> None:
    for extension in ("wkt", "geojson"):
        output = command.folder / f"regions.{extension}"
        seconds = command.seconds(output, "region", "--random", count)
        megabytes = output.stat().st_size / 1e6
        print(
            f"{count} polygons as {extension}: {megabytes:.0f} MB at {megabytes / seconds:.0f} MB/s"
        )
        output.unlink()


def time_fields(command: Command, cell_counts: list[float], area_us: float) -> None:
    info = command.row("info", "--quick")
    width, height = (float(info[f"max_{axis}"]) - float(info[f"min_{axis}"]) for axis in "xy")
    for cells in cell_counts:
        step = math.sqrt(width * height / cells)
        free_cells = float(info["area"]) / step**2
        output = command.folder / "field.tif"
        seconds, megabytes = command.seconds_and_megabytes("field", "--step", step, "-o", output)
        us = 1e6 * seconds / free_cells
        print(
            f"field of {cells:.0e} cells: {us:.2f} us a free cell, {us / area_us:.2f} x areas, "
            f"peak {megabytes:.0f} MB"
        )
        output.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map", type=Path, help="a map in planar coordinates")
    parser.add_argument("--teavis", type=Path, default=ROOT / "build" / "teavis")
    parser.add_argument("--threads", type=int, default=1, help="0 for one a processor")
    parser.add_argument("--observers", type=int, default=1_000_000)
    parser.add_argument("--polygons", type=int, default=50_000)
    parser.add_argument("--cells", type=float, nargs="*", default=[1e6, 1e8])
    options = parser.parse_args()
    if options.cells and not shutil.which("time"):
        parser.error("fields need GNU time: install it, or pass --cells with no value")
    with tempfile.TemporaryDirectory() as folder:
        command = Command(options.teavis, options.map, options.threads, Path(folder))
        area_us = time_measures(command, options.observers)
        time_polygons(command, options.polygons)
        time_fields(command, options.cells, area_us)


if __name__ == "__main__":
    main()
