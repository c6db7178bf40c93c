"""A class of six, for the tests of single rules."""

import teamgain
from teamgain.report.words.scorecard import scorecard

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"]
SKILLS = dict(
    zip(NAMES, [{"Python": 3}, {"Python": 2}, {"Python": 1}, {"SQL": 1}, {}, {}], strict=True)
)
HALVES = {"Maps": NAMES[:3], "Bus": NAMES[3:]}


def roster(**columns):
    """Each column is its six cells, with a bar between them."""
    cells = {key: dict(zip(NAMES, text.split("|"), strict=True)) for key, text in columns.items()}
    return teamgain.Roster(SKILLS, columns=cells)


def projects(maps=(), bus=(), **both):
    both.setdefault("size", (2, 4))
    return [
        teamgain.Project("Maps", **both | dict(maps)),
        teamgain.Project("Bus", **both | dict(bus)),
    ]


def unmet(result):
    return result.unmet + [text for team in result.teams for text in team.unmet]


def value(result, name):
    return next(measure.value for measure in result.measures if measure.name == name)


def line(result, name):
    """Return what the scorecard says of a measure."""
    return next(each.text for each in scorecard(result) if each.name == name)
