import json
import re
from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pytest

import teamgain
from teamgain.report.formats.html import as_html
from teamgain.report.network import HEIGHT, WIDTH, drawing

PEOPLE = {"Ann": ["x"], "Bo": ["y"], "Cy": ["z"], "Di": []}
ODD = "<b>Zed & co"
LINKS = [("Ann", ODD, 1), (ODD, "Bo", 0.5), ("Bo", "Cy", 1), ("Ann", "Di", 1), ("Di", "Bo", 4)]


def test_every_format_names_who_connects_the_team():
    result = teamgain.form(PEOPLE, "x,y,z", network=LINKS, learn="none")
    assert (result.cost, result.connectors) == (5, [ODD])
    assert f"Connected through {ODD}." in str(result)
    assert result.to_dict()["paths"] == [["Ann", ODD, "Bo"], ["Bo", "Cy"]]
    page = as_html(result)
    assert ODD not in page
    svg = ElementTree.fromstring(re.search("<svg.*</svg>", page, re.DOTALL)[0])
    assert [text.text for text in svg.findall("text[@class='member']")] == ["Ann", "Bo", "Cy"]
    assert [text.text for text in svg.findall("text[@class='connector']")] == [ODD]
    assert len(svg.findall("line[@class='path']")) == 3


def test_members_come_before_others_on_an_equally_short_way():
    links = [("Ann", "Di"), ("Di", "Cy"), ("Ann", "Bo"), ("Bo", "Cy")]
    assert teamgain.score(PEOPLE, "Ann,Bo,Cy", network=links).connectors == []


@pytest.mark.parametrize("size", [1, 2, 3, 8])
@pytest.mark.parametrize("shape", ["star", "clique", "apart"])
def test_dots_are_on_the_page_and_apart(size, shape):
    names = [f"p{i}" for i in range(9)]
    star, clique = [("hub", name) for name in names], list(combinations(names, 2))
    links = {"star": star, "clique": clique, "apart": [("p8", "hub")]}[shape]
    team = teamgain.score({name: ["x"] for name in names}, names[:size], network=links)
    dots = drawing(team).dots
    assert all(0 < dot.x < WIDTH and 0 < dot.y < HEIGHT for dot in dots)
    assert all(dist(a[:2], b[:2]) > 30 for a, b in combinations(dots, 2) if a.name and b.name)


def test_each_of_several_teams_is_drawn():
    result = teamgain.split(PEOPLE, teams=2, together=[["Ann", "Bo"]], network=LINKS)
    assert as_html(result).count("<svg") == 2
    assert f"Team 1 is connected through {ODD}." in str(result)


def test_a_batch_resumes_only_with_the_same_network(command, write, tmp_path):
    files = write("name,skills\nAnn,x\nBo,y\n"), write("task,skills\nT,x;y\n", "tasks.csv")

    def batch(links, within=5):
        options = "--network", write(links, "links.csv"), "--within", within, "--workers", 1
        return command("batch", *files, *options, "-o", "out.jsonl")

    assert "only connect others: Zed" in batch("Ann,Zed,1\nZed,Bo,2\n").stderr
    assert json.loads((tmp_path / "out.jsonl").read_text())["connectors"] == ["Zed"]
    assert batch("a;b;length\nBo;Zed;2,0\nAnn;Zed;1\n").returncode == 0
    assert "cannot be resumed" in batch("Ann,Zed,1\nZed,Bo,3\n").stderr
    assert "cannot be resumed" in batch("Ann,Zed,1\nZed,Bo,2\n", 4).stderr
