import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.study.generate import as_table, random_roster
from teamgain.web.controls import for_page
from teamgain.web.guard import MOST_UPLOAD
from tests.web.asking import finish, upload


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
        client.post("jobs", json=job | {"rules": {"time_limit": 1000}}),
        client.post("jobs", json=job | {"rules": {"sheet": "A"}}),
        client.post("jobs", json=job | {"rules": {"sise": 2}}),
        client.post("jobs", json=job | {"rules": {"ties": str(bundled("paper"))}}),
        client.post("jobs", json=job | {"read": {"join": [str(bundled("paper"))]}}),
        client.post("searches", json={"roster": roster, "rules": {"keep": str(bundled("paper"))}}),
        client.post("jobs", json=job | {"roster": str(bundled("paper"))}),
    ]
    assert [answer.status_code for answer in answers] == [413, 411, *[400] * 4, *[404] * 4]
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


def test_any_option_passes_through_by_its_name(client):
    files = [upload(client, bundled(n).read_bytes()) for n in ("example-class", "example-projects")]
    rules = {"projects": files[1], "free": "Free", "worst_choice": 3, "time_limit": 0.3}
    job = client.post("jobs", json={"kind": "split", "roster": files[0], "rules": rules})
    job = job.json()["id"]
    assert finish(client, job)["state"] == "done"
    teams = client.get(f"jobs/{job}/result").json()["teams"]
    assert all(team["project"] and team["shared_times"] for team in teams)
    asked = {"kind": "csv", "export": "students"}
    assert "@" not in client.get(f"jobs/{job}/result", params=asked).text
    assert "s1001@" in client.get(f"jobs/{job}/result", params=asked | {"show": "Email"}).text


def test_messages_name_controls_and_no_flags():
    assert for_page("Try --size 5-6.") == "Try “Team size” 5-6."
    assert for_page('Add: --free "When*" --projects FILE') == "Add: “Free times” “Projects”"
    doubt = 'Not read: "Q1. Age" (odd). If "Q1. Age" is a skill, add --column "Q1. Age=skills".'
    assert for_page(doubt) == 'Not read: "Q1. Age" (odd). You can correct this below.'
    assert for_page('Nobody is called "--size".') == 'Nobody is called "--size".'
