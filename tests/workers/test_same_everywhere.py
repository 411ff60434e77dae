"""Other processes and a Dask cluster give the very results of one core."""

import os
import select
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

import ghcft
from ghcft.cli import main
from ghcft.solve import workers
from ghcft.solve.settings import Settings
from ghcft.solve.workers import cluster, processes

ROOT = Path(__file__).parents[2]
PUMPS = {
    "events": {
        "a": {"rate": {"lognormal": {"median": "1e-4 /h", "error_factor": 3}}, "mttr": 10},
        "b": {"rate": "wear", "mttr": 10},
        "c": {"probability": {"normal": {"mean": 0.01, "standard_deviation": 0.01}}},
    }
}
HAZARDS = {"both": "a and b", "any": "a or b or c", "last": "b and c", "first": "a and c"}
MODEL = {"ghcft": 1, "mission_time": 100, "parameters": {"wear": 1e-5}, "components": {"S": PUMPS}, "hazards": HAZARDS}
SAMPLED = {"hazards": ["any"], "seed": 3}
STUDIES = {
    "sweep": partial(ghcft.sweep, vary={"wear": [1e-3, 2e-3, -1, 3e-3, 4e-3]}, measures=["probability"]),
    "batches": partial(ghcft.analyze, measures=["probability", "uncertainty"], samples=3500, **SAMPLED),
    "samples": partial(ghcft.analyze, measures=["probability", "frequency", "uncertainty"], samples=110, **SAMPLED),
    "hazards": ghcft.analyze,
    "simulation": partial(ghcft.analyze, measures=["probability"], hazards=["both"], method="simulation", error=0.2),
}
WORKER = """
import asyncio, sys
from distributed import Worker
async def serve():
    async with Worker(sys.argv[1], host="127.0.0.1", nthreads=1, dashboard_address="127.0.0.1:0", dashboard=False) as w:
        print("ready", flush=True)
        await w.finished()
asyncio.run(serve())
"""
# Run by the workers: the first to take item 5 says who it is, and holds on to the task until it is ended.
STALLING = """
import os, time
def square(mark, item):
    if item == 5 and not os.path.exists(mark):
        open(mark, "w").close()
        print(os.getpid(), flush=True)
        time.sleep(600)
    return item * item
"""


@pytest.fixture
def eager(monkeypatch):
    """Counts the answers that came from other processes."""
    sent, original = [], processes._in_processes

    def counted(*arguments):
        for answer in original(*arguments):
            sent.append(answer)
            yield answer

    limits = {"TRIAL_SECONDS": 0, "WORTHWHILE_SECONDS": 0, "BUSY_CORES": 1e9, "_in_processes": counted}
    for name, value in limits.items():
        monkeypatch.setattr(processes, name, value)
    return sent


@pytest.mark.parametrize("name", ["sweep", "samples", "hazards"])
def test_processes(name, eager):
    model = ghcft.build(MODEL)
    alone = STUDIES[name](model, jobs=1)
    assert not eager
    assert STUDIES[name](model, jobs=2, memory=64 << 30) == alone
    assert eager


def test_no_more_processes_than_fit_the_memory(eager):
    assert list(processes.each(abs, range(-5, 0), 2, 1 << 20)) == [5, 4, 3, 2, 1]
    assert not eager


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """The address of a scheduler, its two worker processes, and a folder from which they import."""
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    folder = tmp_path_factory.mktemp("cluster")
    (folder / "stalling.py").write_text(STALLING)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(folder)])}
    local = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=0, dashboard_address=None, **local) as scheduler:
        command = [sys.executable, "-c", WORKER, scheduler.scheduler_address]
        pair = [subprocess.Popen(command, env=environment, cwd=folder, stdout=subprocess.PIPE) for _ in range(2)]
        try:
            assert [worker.stdout.readline() for worker in pair] == [b"ready\n"] * 2
            yield scheduler.scheduler_address, pair, folder
        finally:
            for worker in pair:
                worker.kill()
                worker.communicate()


@pytest.mark.parametrize("name", ["sweep", "batches", "samples", "simulation"])
def test_cluster(name, dask, monkeypatch):
    rounds, original = [], cluster.Cluster.each
    monkeypatch.setattr(cluster.Cluster, "each", lambda *given: rounds.append(1) or original(*given))
    model = ghcft.build(MODEL)
    assert STUDIES[name](model, scheduler=dask[0]) == STUDIES[name](model, jobs=1)
    assert rounds


def test_a_worker_that_is_ended_in_a_task_loses_no_result(dask, monkeypatch):
    address, pair, folder = dask
    monkeypatch.syspath_prepend(folder)
    square = partial(import_module("stalling").square, str(folder / "mark"))
    answers = workers.each(square, range(40), Settings(scheduler=address))
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(list, answers)
        (stalled,), _, _ = select.select([worker.stdout for worker in pair], [], [], 120)
        next(worker for worker in pair if worker.stdout is stalled).kill()
        assert found.result() == [item * item for item in range(40)]
    model = ghcft.build(MODEL)
    assert STUDIES["sweep"](model, scheduler=address) == STUDIES["sweep"](model, jobs=1)


def test_unreachable_scheduler(monkeypatch, capsys):
    pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["analyze", str(ROOT / "examples" / "maintenance.yaml"), "--scheduler", address]) == 2
    assert f"cannot reach a Dask scheduler at '{address}'" in capsys.readouterr().err


def test_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ghcft.ModelError, match=r"extra 'cluster'; run: .* pip install"):
        ghcft.analyze(ghcft.build(MODEL), scheduler="unused")
