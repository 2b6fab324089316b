"""Clusters that cannot be trusted, or do not answer."""

import time

import pytest

import asymgear
from asymgear.errors import AsymgearError
from tests.support.sweeps import COAST, DRIVE, QUICK, document

pytestmark = pytest.mark.slow

WRONG_STIFFNESS = """
import skfem.models.elasticity as model
model.linear_elasticity = lambda first, shear, real=model.linear_elasticity: real(first / 2, shear / 2)
"""
OTHER_VERSION = """
import distributed.versions as versions
versions.get_package_info = lambda names, real=versions.get_package_info: real(names) | {"distributed": "2024.1.0"}
"""
DROPS_OUT = """
import os, distributed.worker_state_machine as machine
machine.ComputeTaskEvent.__post_init__ = lambda _: os._exit(1)
"""


def sweep(cluster, folder, progress=None, **table):
    study = document({DRIVE: [32, 28], COAST: [25]} | table) | QUICK
    return asymgear.sweep(study, out=folder, scheduler=cluster.address, progress=progress)


def test_a_worker_that_solves_wrongly_gives_no_row(cluster, tmp_path):
    cluster.add_workers(1, WRONG_STIFFNESS)
    with pytest.raises(AsymgearError, match=r"failed its self-test.*came out as 32\d\.\d MPa"):
        sweep(cluster, tmp_path)
    assert not asymgear.load_sweep(tmp_path).rows


def test_a_worker_with_another_distributed_is_named(cluster, tmp_path):
    cluster.add_workers(1, OTHER_VERSION)
    with pytest.raises(AsymgearError, match=r"worker at .* has distributed 2024\.1\.0"):
        sweep(cluster, tmp_path / "sweep")
    assert not list(tmp_path.iterdir())


def test_a_worker_that_drops_out_on_joining_ends_the_sweep(cluster, tmp_path):
    started = []

    def start_worker(_):
        if not started:
            started.extend(cluster.add_workers(1, DROPS_OUT, wait=False))

    with pytest.raises(AsymgearError, match="dropped out as soon as"):
        sweep(cluster, tmp_path, start_worker, time_budget=120)


@pytest.mark.parametrize(("budget", "limit"), [(8, 600), (600, 5)], ids=["the budget ends", "the patience ends"])
def test_a_frozen_scheduler_ends_the_sweep_with_the_cause(cluster, tmp_path, monkeypatch, budget, limit):
    monkeypatch.setattr("asymgear.parallel.cluster_watch.SILENCE_LIMIT", limit)
    started = time.monotonic()
    with pytest.raises(AsymgearError, match="has not answered"):
        sweep(cluster, tmp_path, lambda _: cluster.scheduler.suspend(), time_budget=budget)
    assert time.monotonic() - started < 100  # long before the larger of the two
    assert asymgear.status(tmp_path).state == "stopped"


def test_a_scheduler_that_is_frozen_from_the_start_is_given_up(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr("asymgear.parallel.cluster._CONNECT_SECONDS", 2)
    cluster.scheduler.suspend()
    with pytest.raises(AsymgearError, match="Cannot reach a Dask scheduler"):
        sweep(cluster, tmp_path / "sweep")
    assert not list(tmp_path.iterdir())
