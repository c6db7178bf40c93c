import httpx
import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.study.generate import as_table, random_roster
from teamgain.web.guard import MOST_UPLOAD


@pytest.fixture
def client(server):
    with httpx.Client(base_url=f"{server}/api", timeout=120, trust_env=False) as client:
        yield client


def upload(client, data):
    return client.post("files", content=data).json()["id"]


def finish(client, job):
    while (state := client.get(f"jobs/{job}").json())["state"] == "running":
        pass
    return state


def test_a_job_gives_what_the_library_gives(client):
    rules = {"need": ["SQL", "2xReact"], "size": "4-5", "budget": {"day rate": 2500}}
    request = {
        "kind": "form",
        "roster": upload(client, bundled("example").read_bytes()),
        "rules": rules,
    }
    job = client.post("jobs", json=request).json()["id"]
    assert finish(client, job)["state"] == "done"
    expected = teamgain.form(bundled("example"), **rules).to_dict()
    assert client.get(f"jobs/{job}/result").json() | {"seconds": 0} == expected | {"seconds": 0}


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "example.org"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
    ],
)
def test_foreign_hosts_and_origins_are_refused(client, header):
    assert client.post("files", content=b"x", headers=header).status_code == 403


def test_limits_and_bad_requests_get_a_message(client):
    roster = upload(client, b"name,skills\nAnn,SQL\n")
    job = {"kind": "form", "roster": roster}
    answers = [
        client.post("files", content=b"x" * (MOST_UPLOAD + 1)),
        client.post("files", content=iter([b"x"])),
        client.post("jobs", json=job | {"time_limit": 1000}),
        client.post("jobs", json=job | {"rules": {"sise": 2}}),
        client.post("jobs", json=job | {"rules": {"ties": str(bundled("paper"))}}),
        client.post("jobs", json=job | {"roster": str(bundled("paper"))}),
    ]
    assert [answer.status_code for answer in answers] == [413, 411, 400, 400, 404, 404]
    assert all(answer.json()["error"] for answer in answers)


def test_solves_are_capped_and_can_be_stopped_while_the_server_answers(client):
    roster = upload(client, as_table("name", random_roster(600, 100, "pareto", 1)))
    request = {
        "kind": "split",
        "roster": roster,
        "rules": {"size": 5},
        "split": {"fair": True},
        "time_limit": 120,
    }
    jobs = [client.post("jobs", json=request).json()["id"] for _ in range(2)]
    assert client.post("jobs", json=request).status_code == 429
    assert client.post("inspect", json={"roster": roster}).json()["people"] == 600
    assert client.get(f"jobs/{jobs[0]}/result").status_code == 409
    for job in jobs:
        client.post(f"jobs/{job}/stop")
        assert finish(client, job)["state"] == "done"
        assert len(client.get(f"jobs/{job}/result").json()["teams"]) == 120
