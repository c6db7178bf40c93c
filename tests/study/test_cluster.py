"""Each cluster here is started by its test, on this machine."""

import socket

import pytest
from distributed import LocalCluster, Worker

from teamgain.errors import InputError, SystemFault
from teamgain.study import cluster as dask
from teamgain.study.workers import each_outcome
from teamgain.text.language import current_language, language


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(dask, "SECONDS_WITHOUT_WORKERS", 0.3)
    monkeypatch.setattr(dask, "SECONDS_BETWEEN_CHECKS", 0.1)


@pytest.fixture
def cluster():
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as cluster:
        yield cluster


def run(address, function=pow, items=(1, 2, 3)):
    return each_outcome(function, 2, items, None, address, [])


def test_the_workers_speak_the_user_s_language(cluster):
    with language("zh"):
        found = run(cluster.scheduler_address, lambda a, b: (a**b, current_language()))
        assert sorted(found) == [(2, "zh"), (4, "zh"), (8, "zh")]
    assert not [name for name in cluster.scheduler.worker_plugins if "teamgain" in name]


def test_no_scheduler(monkeypatch):
    monkeypatch.setattr(dask, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(SystemFault, match="No Dask scheduler answers"):
            list(run(address))
        ours.listen()  # something is there, but says nothing
        with pytest.raises(SystemFault, match="No Dask scheduler answers"):
            list(run(address))
        with pytest.raises(InputError, match="an address such as"):
            list(run(address.replace("tcp", "nonsense")))


def test_no_workers(cluster):
    cluster.scale(0)
    cluster.sync(cluster._correct_state)
    with pytest.raises(SystemFault, match=r"no workers.*dask worker tcp://"):
        list(run(cluster.scheduler_address))


@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_losing_the_cluster_halfway(cluster, monkeypatch, lost):
    cluster.scheduler_comm.timeout = 0.1  # or closing waits 30 s for the lost scheduler
    monkeypatch.setattr(dask, "SECONDS_TO_CONNECT", 1)
    monkeypatch.setattr(dask, "MOST_QUEUED", 1)
    outcomes = run(cluster.scheduler_address)
    assert next(outcomes) == 2
    cluster.sync(cluster.workers[0].close if lost == "workers" else cluster.scheduler.close)
    with pytest.raises(SystemFault, match="no workers" if lost == "workers" else "cluster failed"):
        list(outcomes)


def test_another_version_of_dask(cluster):
    def versions(packages=None):
        found = Worker.versions(cluster.workers[0], packages)
        return found | {"packages": found["packages"] | {"distributed": "2021.1.0"}}

    cluster.workers[0].handlers["versions"] = versions
    with pytest.raises(SystemFault, match=r"has distributed 2021\.1\.0 at tcp://"):
        list(run(cluster.scheduler_address))


def test_a_scheduler_that_is_too_old_to_talk_to(cluster):
    cluster.scheduler.handlers["identity"] = lambda: {}
    cluster.scheduler.handlers["register-client"] = lambda comm: comm.write([{"op": "other"}])
    with pytest.raises(SystemFault, match="does not work with Dask"):
        list(run(cluster.scheduler_address))


@pytest.mark.parametrize("theirs", ["another", "none"])
def test_another_version_of_teamgain(cluster, theirs):
    def run_there(**_):
        if theirs == "none":
            raise ModuleNotFoundError("No module named 'teamgain'")
        return {"status": "OK", "result": theirs}

    cluster.workers[0].handlers["run"] = run_there
    with pytest.raises(SystemFault, match="lacks teamgain, or has another version"):
        list(run(cluster.scheduler_address))
