import json
import time

import pytest

import teamgain
from teamgain.study.generate import as_table, random_roster, random_tasks

TASKS = 150


@pytest.fixture
def batch(write, tmp_path):
    people = random_roster(60, 48, "pareto", 1)
    tasks = random_tasks(people, 48, TASKS - 1, 1) | {"odd": ["Klingon"]}
    files = write(as_table("name", people)), write(as_table("task", tasks), "tasks.csv")
    roster = teamgain.Roster(people)
    expected = {
        name: teamgain.form(roster, need, size="1-5").team
        for name, need in tasks.items()
        if name != "odd"
    }
    return ("batch", *files, "--size", "1-5", "-o", tmp_path / "out.jsonl"), expected | {"odd": []}


def teams(path):
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    assert len(rows) == TASKS
    assert sorted({row["status"] for row in rows}) == ["infeasible", "optimal"]
    return {row["task"]: row["team"] for row in rows}


def wait_for_a_line(path, process):
    while not (path.exists() and b"\n" in path.read_bytes()):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)


def test_a_killed_batch_resumes_with_nothing_lost_or_doubled(batch, launch, command):
    (*arguments, path), expected = batch
    process = launch(*arguments, path, "--workers", 2)
    wait_for_a_line(path, process)
    process.kill()
    process.communicate()  # returns only when the workers, which share its pipes, have ended too
    before = path.read_bytes()
    path.write_bytes(before + b'{"task": "t14')
    assert command(*arguments, path, "--workers", 1).returncode == 0
    assert teams(path) == expected
    assert path.read_bytes().startswith(before[: before.rindex(b"\n")])


def test_changed_inputs_and_foreign_files_are_refused(batch, command):
    (*arguments, path), _ = batch
    command(*arguments, path, "--workers", 1)
    before = path.read_bytes()
    assert "changed" in command(*arguments, path, "--lambda", 2).stderr
    arguments[1].write_bytes(arguments[1].read_bytes() + b"late,s1\n")
    assert "changed" in command(*arguments, path).stderr
    assert path.read_bytes() == before
    path.write_text("my notes")
    assert (command(*arguments, path).returncode, path.read_text()) == (2, "my notes")


def test_a_dask_cluster_gives_the_same_even_if_a_worker_is_killed(batch, launch):
    from distributed import LocalCluster

    (*arguments, path), expected = batch
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**options) as cluster:
        process = launch(*arguments, path, "--scheduler", cluster.scheduler_address)
        wait_for_a_line(path, process)
        cluster.workers[0].process.process._process.kill()
        written = len(path.read_bytes().splitlines())
        assert process.wait(120) == 0, process.stderr.read()
    assert written < TASKS
    assert teams(path) == expected


def test_a_file_that_another_batch_is_writing_is_refused(batch, command):
    fcntl = pytest.importorskip("fcntl")
    (*arguments, path), _ = batch
    with path.open("ab") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        assert "Another batch is writing" in command(*arguments, path).stderr
    assert not path.read_bytes()
