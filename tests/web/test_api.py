import pytest
from fastapi.testclient import TestClient

import teamgain
from teamgain.examples import bundled
from teamgain.text.language import language
from teamgain.web.app import create_app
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
    finish(client, job)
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


def test_solves_are_capped_and_can_be_stopped_while_the_server_answers(monkeypatch):
    teams = teamgain.score({"Ann": "a", "Bo": "b"}, teams=[["Ann", "Bo"]])
    monkeypatch.setattr(teamgain, "split", lambda _, cancel, **__: cancel.wait() and teams)
    client = TestClient(create_app(), base_url="http://127.0.0.1/api")
    roster = upload(client, b"name,skills\nAnn,a\nBo,b\n")
    request = {"kind": "split", "roster": roster}
    jobs = [client.post("jobs", json=request).json()["id"] for _ in range(2)]
    assert client.post("jobs", json=request).status_code == 429
    assert client.post("inspect", json={"roster": roster}).json()["people"] == 2
    assert client.get(f"jobs/{jobs[0]}/result").status_code == 409
    # The place of a search that was stopped is free at once.
    client.post(f"jobs/{jobs[0]}/stop")
    for job in [*jobs, client.post("jobs", json=request).json()["id"]]:
        client.post(f"jobs/{job}/stop")
        finish(client, job)
        assert client.get(f"jobs/{job}/result").json()["gain"] == 2


def test_any_option_passes_through_by_its_name(client):
    people = "name,Email,Free,Choice 1\nAnn,a@x.org,Mon,Oak\nBo,b@x.org,Tue,Elm\n"
    people += "Cy,c@x.org,Mon,Oak\nDi,d@x.org,Tue,Elm\n"
    files = [upload(client, text.encode()) for text in (people, "project,size\nOak,2\nElm,2\n")]
    rules = {"projects": files[1], "free": "Free", "worst_choice": 1}
    job = client.post("jobs", json={"kind": "split", "roster": files[0], "rules": rules})
    finish(client, job := job.json()["id"])
    teams = client.get(f"jobs/{job}/result").json()["teams"]
    found = [(team["project"], team["team"], team["shared_times"]) for team in teams]
    assert found == [("Oak", ["Ann", "Cy"], ["Mon"]), ("Elm", ["Bo", "Di"], ["Tue"])]
    asked = {"kind": "csv", "export": "students"}
    assert "@" not in client.get(f"jobs/{job}/result", params=asked).text
    assert "a@x.org" in client.get(f"jobs/{job}/result", params=asked | {"show": "Email"}).text


def test_messages_name_controls_and_no_flags():
    assert for_page("Try --size 5-6.") == "Try “Team size” 5-6."
    assert for_page('Add: --free "When*" --projects FILE') == "Add: “Free times” “Projects”"
    assert for_page('Add --answer "Hmm=no".') == "Add “Read an answer as another” (Hmm=no)."
    doubt = 'Not read: "Q1. Age" (odd). If "Q1. Age" is a skill, add --column "Q1. Age=skills".'
    assert for_page(doubt) == 'Not read: "Q1. Age" (odd). You can correct this below.'
    with language("zh"):
        assert for_page("请用 --size 指定。") == "请用“团队人数”指定。"
    assert for_page('Nobody is called "--size".') == 'Nobody is called "--size".'
