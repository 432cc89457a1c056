"""Times Map.measures and Map.regions beside the C batch calls that they wrap.

    PYTHONPATH=build/python build/venv/bin/python bench/python.py MAP... [--points N] [--threads N]

The C calls are made bare through ctypes, into memory that is already in use. For regions there are
two: one keeps the points, as Map.regions does, and one only visits them.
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


def least_seconds(works: dict[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """Takes the works in turn, so that a change in load touches them alike."""
    seconds = dict.fromkeys(works, np.inf)
    for _ in range(rounds):
        for name, work in works.items():
            start = time.perf_counter()
            result = work()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
            del result
    return seconds


def compare(m: teavis.Map, count: int, threads: int, rounds: int) -> dict[str, float]:
    points, run = m.sample(count), lib.tv_run_defaults()
    run.threads = threads
    asked = (m._core, points.ctypes, count, None, ctypes.byref(run))
    numbers = np.arange(len(teavis.MEASURES), dtype=np.int32)
    values = np.ones((len(numbers), count))
    wanted = (numbers.ctypes, len(numbers), values.ctypes, None)
    kept = Ragged(count)

    def keep_in_warm_memory() -> None:
        kept.raw.points.size = kept.raw.ring_ends.size = 0
        call(lib.tv_batch_regions, *asked, lib.tv_py_keep_region, kept)

    keep_in_warm_memory()
    works: dict[str, Callable[[], object]] = {
        "c_measures": lambda: call(lib.tv_batch_measures, *asked, *wanted),
        "measures": lambda: m.measures(points, threads=threads),
        "c_visit": lambda: call(lib.tv_batch_regions, *asked, lib.tv_py_keep_status, kept),
        "c_keep": keep_in_warm_memory,
        "regions": lambda: m.regions(points, threads=threads),
    }
    return least_seconds(works, rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", nargs="+")
    parser.add_argument("--points", type=int, default=1_000_000)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    for path in options.maps:
        took = compare(teavis.Map.load(path), options.points, options.threads, options.rounds)
        print(path)
        for ours, theirs in (
            ("measures", "c_measures"),
            ("regions", "c_keep"),
            ("regions", "c_visit"),
        ):
            ratio = took[ours] / took[theirs]
            print(
                f"  {ours:8} {took[ours]:6.3f} s / {theirs:10} {took[theirs]:6.3f} s = {ratio:.2f}"
            )


if __name__ == "__main__":
    main()
