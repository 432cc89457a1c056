import importlib
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from distributed import Client


def test_threads_share_a_map(forest):
    observers = forest.sample(1000)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda point: forest.region(point).points, observers))
    assert np.array_equal(np.concatenate(found), forest.regions(observers, threads=3).points)


def test_progress_rises_to_one_and_cancels_by_raising(forest):
    shares = []
    forest.measures(forest.sample(5000), progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        forest.regions(forest.sample(5000), progress=lambda done: 1 / 0)


def test_ctrl_c_from_a_thread_stops_a_long_call(forest, capfd):
    """The sender needs the GIL, and the call would otherwise take many minutes."""
    observers = forest.sample(200_000)
    sender = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            sender.start()
            forest.field_seen(0.03, observers)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert "_guard" in [entry.name for entry in caught.traceback]
    assert capfd.readouterr().err == ""
    assert forest.region(observers[0]).area > 0


def test_a_missing_optional_package_is_named(room, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(ImportError, match="pip install scipy"):
        room.graph().to_scipy()


def test_two_dask_workers_give_the_bits_of_one_process(forest, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "examples")
    example = importlib.import_module("dask_field")
    with example.local_cluster() as cluster, Client(cluster) as client:
        assert len(set(client.run(os.getpid).values()) - {os.getpid()}) == 2
        spread = example.spread_field(client, forest, 0.3, cells_per_task=3000)
    np.testing.assert_equal(spread, forest.field(0.3)["area"])
