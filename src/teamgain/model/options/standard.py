"""The options that are not rules: what counts, how many teams, and how to search."""

from fractions import Fraction
from typing import Any

from teamgain.model.options.methods import METHODS, TIME_LIMIT, WIDTH
from teamgain.model.options.option import (
    AMOUNTS,
    FILE,
    SEARCHES,
    SIZE_RANGE,
    SPLITS,
    SWITCH,
    TEAM_JOBS,
    TEXTS,
    Option,
    amount,
    count,
    one_of,
    optional,
)
from teamgain.text.language import later

_SHOWN = ("form", "tradeoff", "split", "staff", "score", "batch")

NEED = Option(
    "need",
    TEXTS,
    TEAM_JOBS,
    later('Skills to cover: "SQL,React", "SQL>=3", "2xSQL".'),
    "SKILLS",
    '["SQL>=3", "2xReact"]',
)
EXCLUDE = Option(
    "exclude", TEXTS, TEAM_JOBS, later("People to leave out."), "NAMES", '["Ann", "Bo"]'
)
SIZE = Option(
    "size", SIZE_RANGE, TEAM_JOBS, later("The team size, such as 5 or 4-6."), "N|N-M", '"4-6"'
)
TEAMS = Option(
    "teams", optional(count(1)), ("split",), later("The number of teams. Or give --size."), "N", "6"
)
PROJECTS = Option(
    "projects",
    FILE,
    SPLITS,
    later("Put every team on one of these: a table of project, skills, size, teams, required."),
    "FILE",
    '"projects.csv"',
    file="projects",
)
MAX_TEAMS = Option(
    "max_teams", count(1), ("staff",), later("The most teams for one person. Default: 1."), "N", "2"
)
SHAPE: tuple[Option[Any], ...] = (SIZE, TEAMS, PROJECTS, MAX_TEAMS)

FAIR = Option("fair", SWITCH, SPLITS, later("Raise the weakest team's gain per member."))
STRICT = Option(
    "strict", SWITCH, ("split",), later("Fail unless every team meets every need and rule.")
)
PRIORITY = Option(
    "priority",
    TEXTS,
    SPLITS,
    later("Move these measures to the front, such as need,listed,rank."),
    "MEASURES",
    '["listed", "rank"]',
)
ORDER: tuple[Option[Any], ...] = (FAIR, STRICT, PRIORITY)

LAMBDA = Option(
    "lam",
    amount(Fraction(1)),
    TEAM_JOBS,
    later("The cost of each pair of members. Default: 1."),
    "NUMBER",
    "1",
    spelled="lambda",
)
WEIGHTS = Option(
    "weights",
    AMOUNTS,
    TEAM_JOBS,
    later("What learning a skill is worth. Default: 1."),
    "SKILL=N",
    "{ SQL = 2 }",
    spelled="weight",
    merges=True,
)
LEARN = Option(
    "learn",
    one_of("all", "need", "none"),
    TEAM_JOBS,
    later("Which skills count. Default: all."),
    "all|need|none",
    '"need"',
)
TIES = Option(
    "ties",
    FILE,
    TEAM_JOBS,
    later("Rows of a,b,cost; or bare pairs, which cost their distance in hops."),
    "FILE",
    '"ties.csv"',
    file="ties",
)
NETWORK = Option(
    "network",
    FILE,
    TEAM_JOBS,
    later("Who has worked with whom: rows of a,b or a,b,length. A pair costs its shortest path."),
    "FILE",
    '"network.csv"',
    file="network",
)
OBJECTIVE: tuple[Option[Any], ...] = (LAMBDA, WEIGHTS, LEARN, TIES, NETWORK)

LESSONS = Option(
    "lessons", count(3, 0), _SHOWN, later("The most lessons for a learner. Default: 3."), "N", "3"
)
TEACH = Option(
    "teach", optional(count(0, 0)), _SHOWN, later("The most lessons for a teacher."), "N", "4"
)
METHOD = Option(
    "method",
    one_of(*METHODS),
    ("form", "batch"),
    later("best (the default), or the paper's gtga, mrgtga, gsca or be."),
    "NAME",
    '"best"',
)
BEAM = Option(
    "width", count(WIDTH), ("form",), later("Teams that MRGTGA keeps a level."), "N", str(WIDTH)
)
ALTERNATIVES = Option(
    "alternatives", count(0, 0), ("form",), later("Also show the next N best teams."), "N", "3"
)
WHY = Option(
    "why",
    TEXTS,
    ("form",),
    later("Show the best team with this person in, or out."),
    "NAME",
    '["Ann"]',
)
SECONDS = Option(
    "time_limit",
    amount(Fraction(TIME_LIMIT)),
    SEARCHES,
    later("Then return the best so far. Default: 10."),
    "SECONDS",
    "10",
)
SEED = Option(
    "seed",
    count(0, 0),
    SEARCHES,
    later("Another seed may give another, equally good, result."),
    "N",
    "1",
)
THREADS = Option(
    "threads",
    optional(count(1)),
    ("form", "tradeoff", "split", "staff"),
    later("1 or 2. Default: 2, given two cores."),
    "N",
    "1",
)
SEARCH: tuple[Option[Any], ...] = (METHOD, BEAM, ALTERNATIVES, WHY, SECONDS, SEED, THREADS)
