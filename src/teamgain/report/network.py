"""A team in its network: who connects it, in words and as the shapes of a drawing."""

from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats
from teamgain.evaluate.result import Result, Teams
from teamgain.model.problem import Problem
from teamgain.model.ties.network import Network
from teamgain.text.language import listing, say
from teamgain.text.numbers import show

MOST_DRAWN, MOST_AROUND, MOST_AROUND_EACH, MOST_TEAMS_NAMED = 40, 20, 3, 20
WIDTH, HEIGHT, MARGIN = 720, 400, (80, 34)
LONGEST_LABEL, LETTER_WIDTH, LAYOUT_ROUNDS = 22, 7, 100


class Dot(NamedTuple):
    """`kind` is "member", "connector" or "around". The last have no name."""

    x: int
    y: int
    kind: str
    name: str
    label: str


class Stroke(NamedTuple):
    """`kind` is "path", "link" or "around". Only a path's links are labelled."""

    a: Dot
    b: Dot
    kind: str
    label: str


class Drawing(NamedTuple):
    dots: list[Dot]
    strokes: list[Stroke]
    width: int = WIDTH
    height: int = HEIGHT


def file_notes(problem: Problem) -> list[str]:
    """Return what deserves a look in the network's file."""
    return list(problem.network.notes) if problem.network else []


def network_remarks(result: Result | Teams) -> list[str]:
    if result._problem.network is None:
        return []
    if isinstance(result, Result):
        return [*filter(None, [connection(result)]), *file_notes(result._problem)]
    teams = (team for team in result.teams[:MOST_TEAMS_NAMED] if team.connectors)
    message = "{team} is connected through {names}."
    said = [say(message, team=team.name, names=listing(team.connectors)) for team in teams]
    return said + file_notes(result._problem)


def network_setting(network: Network) -> tuple[str, str]:
    message = "{people} people, {links} links. A pair costs its shortest path."
    return say("Network"), say(message, people=len(network.names), links=network.graph.nnz // 2)


def connection(team: Result, most: int | None = 12) -> str:
    if team.connectors:
        return say("Connected through {names}.", names=listing(team.connectors, most))
    whole = 0 < len(team._paths) == len(team.team) - 1
    return say("The members connect the team by themselves.") if whole else ""


def drawing(team: Result) -> Drawing | None:
    """Return the members, their connectors and a few neighbours, unless they are too many."""
    network, members = team._problem.network, team._people
    core = list(dict.fromkeys([*members, *(node for path in team._paths for node in path)]))
    if network is None or len(core) > MOST_DRAWN:
        return None
    around = _around(network, members, core)
    nodes = [*core, *around]
    links = list(map(network.links_of, core))
    length = {
        (a, b): link
        for a, b in combinations(range(len(nodes)), 2)
        if (b < len(core) or around[nodes[b]] == nodes[a])
        and (link := links[a].get(nodes[b])) is not None
    }
    linked = np.zeros((len(nodes), len(nodes)), np.bool_)
    for a, b in length:
        linked[a, b] = linked[b, a] = True
    dots = []
    for at, (x, y) in enumerate(_fitted(_layout(linked, len(core))).round().astype(int).tolist()):
        kind = "member" if at < len(members) else "connector" if at < len(core) else "around"
        name = network.names[nodes[at]] if at < len(core) else ""
        label = name if len(name) <= LONGEST_LABEL else name[: LONGEST_LABEL - 1] + "…"
        dots.append(Dot(x, y, kind, name, label))
    used = {frozenset(pair) for path in team._paths for pair in pairwise(path)}
    strokes = []
    for (a, b), link in length.items():
        kind = "path" if {nodes[a], nodes[b]} in used else "link" if b < len(core) else "around"
        label = show(float(f"{link / network.scale:.3g}"))
        strokes.append(
            Stroke(dots[a], dots[b], kind, label * (kind == "path" and network.has_lengths))
        )
    return Drawing(dots, sorted(strokes, key=lambda stroke: stroke.kind))


def label_boxes(figure: Drawing) -> list[tuple[int, int, int]]:
    """Return the left, top and width of a blank behind each label, so that no line runs through."""
    labels = [((a.x + b.x) // 2, (a.y + b.y) // 2 - 7, text) for a, b, _, text in figure.strokes]
    labels += [(dot.x, dot.y - 25, dot.label) for dot in figure.dots]
    sized = ((x, top, LETTER_WIDTH * (len(text) + 1)) for x, top, text in labels if text)
    return [(x - width // 2, top, width) for x, top, width in sized]


def _around(network: Network, members: tuple[int, ...], core: list[int]) -> dict[int, int]:
    """Return the members' nearest other neighbours, each with their member."""
    around: dict[int, int] = {}
    for member in members:
        links = network.links_of(member)
        others = sorted(links.keys() - core - around.keys(), key=lambda node: (links[node], node))
        around |= dict.fromkeys(
            others[: min(MOST_AROUND_EACH, MOST_AROUND // len(members))], member
        )
    return around


def _layout(linked: Flags, core: int) -> Floats:
    """Place nodes so that distances on the page follow the links between (stress majorisation)."""
    from scipy.sparse.csgraph import shortest_path

    steps = linked * 1.0
    steps[core:] *= 0.5
    steps[:, core:] *= 0.5
    ideal = shortest_path(steps)
    ideal[np.isinf(ideal)] = ideal[np.isfinite(ideal)].max() + 1
    weight = np.divide(1, ideal**2, out=np.zeros_like(ideal), where=ideal > 0)
    centred = np.eye(len(ideal)) - 1 / len(ideal)
    values, vectors = np.linalg.eigh(-centred @ ideal**2 @ centred / 2)
    # Nodes with the same links would start, and so stay, on one spot.
    places = np.random.default_rng(0).normal(0, 0.05, (len(ideal), 2))
    places[:, : len(ideal)] += (vectors * np.sqrt(values.clip(0)))[:, :-3:-1]
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight)
    for _ in range(LAYOUT_ROUNDS):
        apart = places[:, None] - places
        pull = weight * ideal / np.linalg.norm(apart, axis=2).clip(1e-9)
        places = inverse @ (pull[:, :, None] * apart).sum(axis=1)
    return places


def _fitted(places: Floats) -> Floats:
    """Stretch to fill the drawing, but not so far that a straight chain looks crooked."""
    size, span = np.array([WIDTH, HEIGHT]), np.ptp(places, axis=0)
    stretch = (size - 2 * np.array(MARGIN)) / span.clip(1e-9)
    middle = places.min(axis=0) + span / 2
    return np.asarray(size / 2 + (places - middle) * stretch.clip(None, 2 * stretch.min()))
