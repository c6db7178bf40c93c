from itertools import pairwise
from math import inf
from random import Random

import pytest

import teamgain
from teamgain.model.ties import network as module
from teamgain.model.ties.network import Network
from teamgain.read.inputs.network import read_network
from tests.networks import distances, random_links


def made(names, links):
    roster = teamgain.Roster({name: ["x"] for name in names})
    return Network(roster, read_network(links, roster))


@pytest.mark.parametrize("seed", range(16))
def test_distances_equal_floyd_and_warshall(seed, monkeypatch):
    monkeypatch.setattr(module, "MOST_BYTES_KEPT", 1)
    names = [f"p{i}" for i in range(70 if seed < 2 else 14)]
    links = [link[: 2 + seed % 2] for link in random_links(Random(seed), names)]
    network, right = made(names, links), distances(names, links)
    longest = max(x for row in right.values() for x in row.values() if x < inf)
    for _ in range(2):
        table = network.among(range(len(names)))
        found = [[network.length(x) for x in row] for row in table]
        assert found == [[min(right[a][b], longest + 1) for b in names] for a in names]
    assert sum(map(network.knows, range(len(names)))) <= 64


def test_a_long_chain_is_not_cut_short():
    names = [f"p{i}" for i in range(300)]
    assert made(names, list(pairwise(names))).distances([0, 1, 2, 299])[0].tolist() == [
        0,
        1,
        2,
        299,
    ]


@pytest.mark.parametrize("seed", range(12))
def test_connecting_paths_are_shortest_and_join_all_who_can_be(seed):
    names, random = [f"p{i}" for i in range(14)], Random(seed)
    links, team = random_links(random, names), sorted(random.sample(range(14), 5))
    network, right = made(names, links), distances(names, links)
    paths = network.connecting_paths(team)
    for path in paths:
        length = sum(network.links_of(a)[b] for a, b in pairwise(path))
        assert network.length(length) == right[names[path[0]]][names[path[-1]]]
    parts = {frozenset(b for b in team if right[names[a]][names[b]] < inf) for a in team}
    assert len(paths) == len(team) - len(parts)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"within": 2}, "Give one with --network"),
        ({"network": [("A", "B")], "ties": [("A", "B")]}, "Give one of them"),
        ({"network": [("A", "B")], "within": -1}, "--within must be a number"),
    ],
)
def test_options_that_make_no_sense(options, message):
    with pytest.raises(teamgain.InputError, match=message):
        teamgain.form({"A": ["x"], "B": ["y"]}, **options)
