"""Spreads a large field of visible areas over a Dask cluster, a band of rows to a task.

python examples/dask_field.py examples/maps/town.geojson 0.25 areas.npy
"""

import argparse
from contextlib import nullcontext

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import teavis


def band(start: int, m: teavis.Map, grid: teavis.Grid, rows: int) -> NDArray[np.float64]:
    # One thread, since Dask already runs a task on each processor.
    return m.measures(grid.centres(start, start + rows), "area", threads=1)["area"]


def spread_field(
    client: Client, m: teavis.Map, step: float, cells_per_task: int = 250_000
) -> NDArray[np.float64]:
    """The same bits as m.field(step)["area"]."""
    grid = m.grid(step)
    rows = max(1, cells_per_task // grid.columns)
    shared = client.scatter(m, broadcast=True)  # the map travels once to each worker
    bands = client.map(band, range(0, grid.rows, rows), m=shared, grid=grid, rows=rows)
    return np.concatenate(client.gather(bands))


def local_cluster() -> LocalCluster:
    return LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("map")
    parser.add_argument("step", type=float)
    parser.add_argument("output", help="a .npy file")
    parser.add_argument("--scheduler", help="its address; by default two local workers start")
    options = parser.parse_args()
    m = teavis.Map.load(options.map)
    cluster = nullcontext(options.scheduler) if options.scheduler else local_cluster()
    with cluster as address, Client(address) as client:
        areas = spread_field(client, m, options.step)
    np.save(options.output, areas)
    print(f"{areas.size} cells; the best sees {np.nanmax(areas):.1f}")


if __name__ == "__main__":
    main()
