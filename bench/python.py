"""Times Map.measures and Map.regions beside the C batch calls that they wrap.

    PYTHONPATH=build/python build/venv/bin/python bench/python.py MAP... [--points N] [--threads N]

The C calls are made bare through ctypes. For regions there are two, both in input order: c_visit
keeps nothing but statuses, and c_keep keeps the points in new memory, as Map.regions must. Rounds
stop early to keep each map within --seconds.

A virtual machine may give idle pages back to its host, and whoever touches them next pays. So
Map.regions runs twice: as "cold" before the two that keep points, which then start alike.
"""

import argparse
import ctypes
import time
from collections.abc import Callable

import numpy as np

import teavis
from teavis._calls import call
from teavis._native import lib
from teavis._ragged import Ragged

MOST_ROUNDS = 3


def least_seconds(works: dict[str, Callable[[], object]], limit: float) -> dict[str, float]:
    """Takes the works in turn, so that a change in load touches them alike."""
    seconds = dict.fromkeys(works, np.inf)
    begun = time.perf_counter()
    for rounds in range(1, MOST_ROUNDS + 1):
        for name, work in works.items():
            start = time.perf_counter()
            result = work()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
            del result
        if (time.perf_counter() - begun) * (rounds + 1) / rounds > limit:
            break
    return seconds


def compare(m: teavis.Map, count: int, threads: int, limit: float) -> dict[str, float]:
    points, run = m.sample(count), lib.tv_run_defaults()
    run.threads = threads
    asked = (m._core, points.ctypes, count, None, ctypes.byref(run))
    numbers = np.arange(len(teavis.MEASURES), dtype=np.int32)
    values = np.ones((len(numbers), count))
    wanted = (numbers.ctypes, len(numbers), values.ctypes, None)
    kept = Ragged(count)

    def keep() -> Ragged:
        fresh = Ragged(count)
        call(lib.tv_batch_regions, *asked, lib.tv_py_keep_region, fresh)
        return fresh

    works: dict[str, Callable[[], object]] = {
        "c_measures": lambda: call(lib.tv_batch_measures, *asked, *wanted),
        "measures": lambda: m.measures(points, threads=threads),
        "c_visit": lambda: call(lib.tv_batch_regions, *asked, lib.tv_py_keep_status, kept),
        "cold": lambda: m.regions(points, threads=threads),
        "c_keep": keep,
        "regions": lambda: m.regions(points, threads=threads),
    }
    return least_seconds(works, limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", nargs="+")
    parser.add_argument("--points", type=int, default=1_000_000)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=45)
    options = parser.parse_args()
    for path in options.maps:
        took = compare(teavis.Map.load(path), options.points, options.threads, options.seconds)
        print(path)
        for ours, theirs in (
            ("measures", "c_measures"),
            ("cold", "c_visit"),
            ("regions", "c_visit"),
            ("regions", "c_keep"),
        ):
            ratio = took[ours] / took[theirs]
            print(
                f"  {ours:8} {took[ours]:6.3f} s / {theirs:10} {took[theirs]:6.3f} s = {ratio:.2f}"
            )


if __name__ == "__main__":
    main()
