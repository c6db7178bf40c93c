"""The options that are not rules: what counts, how many teams, and how to search."""

from fractions import Fraction
from typing import Any

from teamgain.model.options.display import Control, Group, Offer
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
    label=later("Needed skills"),
    group=Group.SKILLS,
    control=Control("needs"),
)
EXCLUDE = Option(
    "exclude",
    TEXTS,
    TEAM_JOBS,
    later("People to leave out."),
    "NAMES",
    '["Ann", "Bo"]',
    label=later("Leave out"),
    group=Group.PEOPLE,
    control=Control("people"),
)
SIZE = Option(
    "size",
    SIZE_RANGE,
    TEAM_JOBS,
    later("The team size, such as 5 or 4-6."),
    "N|N-M",
    '"4-6"',
    label=later("Team size"),
    group=Group.SIZE,
    control=Control("size"),
)
TEAMS = Option(
    "teams",
    optional(count(1)),
    ("split",),
    later("The number of teams. Or give --size."),
    "N",
    "6",
    label=later("Number of teams"),
    group=Group.SIZE,
    control=Control("count", least=1),
)
PROJECTS = Option(
    "projects",
    FILE,
    SPLITS,
    later("Put every team on one of these: a table of project, skills, size, teams, required."),
    "FILE",
    '"projects.csv"',
    label=later("Projects"),
    group=Group.PROJECTS,
    control=Control("file"),
    file="projects",
)
VETO = Option(
    "veto",
    TEXTS,
    SPLITS,
    later("The column of projects that a person cannot do."),
    "COLUMN",
    '"Cannot do"',
    label=later("Projects that people cannot do"),
    group=Group.PROJECTS,
    control=Control("columns", requires=("projects",)),
    offer=Offer(later("Keep people off projects that they cannot do")),
)
MAX_TEAMS = Option(
    "max_teams",
    count(1),
    ("staff",),
    later("The most teams for one person. Default: 1."),
    "N",
    "2",
    label=later("Most projects for one person"),
    group=Group.SIZE,
    control=Control("count", blank="1", least=1),
)
SHAPE: tuple[Option[Any], ...] = (SIZE, TEAMS, PROJECTS, MAX_TEAMS)

FAIR = Option(
    "fair",
    SWITCH,
    SPLITS,
    later("Raise the weakest team's gain per member."),
    label=later("Raise the weakest team first"),
    group=Group.TRADE_OFFS,
    control=Control("switch"),
)
STRICT = Option(
    "strict",
    SWITCH,
    ("split",),
    later("Fail unless every team meets every need and rule."),
    label=later("No teams unless every rule is met"),
    group=Group.TRADE_OFFS,
    control=Control("switch"),
)
PRIORITY = Option(
    "priority",
    TEXTS,
    SPLITS,
    later("Move measures, or sums of them, to the front: listed,rank+3*work-with."),
    "MEASURES",
    '["listed", "rank"]',
    label=later("What matters most"),
    group=Group.TRADE_OFFS,
    control=Control("measures"),
)
SLACK = Option(
    "slack",
    AMOUNTS,
    SPLITS,
    later("Let a measure be this much worse than its best, for the sake of later ones."),
    "MEASURE=N|N%",
    '{ rank = "5%" }',
    merges=True,
    label=later("What may give way, and how far"),
    group=Group.TRADE_OFFS,
    control=Control("measure-amounts", entry=later("such as 2 or 5%")),
)
ORDER: tuple[Option[Any], ...] = (PRIORITY, SLACK, FAIR, STRICT)

LAMBDA = Option(
    "lam",
    amount(Fraction(1)),
    TEAM_JOBS,
    later("The cost of each pair of members. Default: 1."),
    "NUMBER",
    "1",
    label=later("Cost of each pair (λ)"),
    group=Group.TIES,
    control=Control(
        "number",
        hint=later(
            "Every pair of members costs this many chances to learn. "
            "A higher cost favours smaller teams."
        ),
        blank="1",
    ),
    spelled="lambda",
)
WEIGHTS = Option(
    "weights",
    AMOUNTS,
    TEAM_JOBS,
    later("What learning a skill is worth. Default: 1."),
    "SKILL=N",
    "{ SQL = 2 }",
    label=later("Skills that are worth more, or less"),
    group=Group.SKILLS,
    control=Control("skill-numbers", entry=later("weight")),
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
    label=later("What is worth learning"),
    group=Group.SKILLS,
    control=Control(
        "word",
        words=(
            ("all", later("Every skill")),
            ("need", later("Only the needed skills")),
            ("none", later("Nothing: only keep the cost of pairs low")),
        ),
    ),
)
TIES = Option(
    "ties",
    FILE,
    TEAM_JOBS,
    later("Rows of a,b,cost; or bare pairs, which cost their distance in hops."),
    "FILE",
    '"ties.csv"',
    label=later("Costs of particular pairs"),
    group=Group.TIES,
    control=Control("file", hint=later("A table with two names and a cost in each row.")),
    file="ties",
)
NETWORK = Option(
    "network",
    FILE,
    TEAM_JOBS,
    later("Who has worked with whom: rows of a,b or a,b,length. A pair costs its shortest path."),
    "FILE",
    '"network.csv"',
    label=later("Who knows whom"),
    group=Group.TIES,
    control=Control(
        "file", hint=later("A table with two names in each row. A pair costs its shortest path.")
    ),
    file="network",
)
OBJECTIVE: tuple[Option[Any], ...] = (LAMBDA, WEIGHTS, LEARN, TIES, NETWORK)

LESSONS = Option(
    "lessons",
    count(3, 0),
    _SHOWN,
    later("The most lessons for a learner. Default: 3."),
    "N",
    "3",
    label=later("Most lessons for a learner"),
    group=Group.SKILLS,
    control=Control("count", blank="3"),
)
TEACH = Option(
    "teach",
    optional(count(0, 0)),
    _SHOWN,
    later("The most lessons for a teacher."),
    "N",
    "4",
    label=later("Most lessons for a teacher"),
    group=Group.SKILLS,
    control=Control("count"),
)
METHOD = Option(
    "method",
    one_of(*METHODS),
    ("form", "batch"),
    later("best (the default), or the paper's gtga, mrgtga, gsca or be."),
    "NAME",
    '"best"',
    label=later("Method"),
    group=Group.SEARCH,
    control=Control(
        "word",
        words=(
            ("best", later("The best team, with a proof")),
            *((name, name.upper()) for name in METHODS[1:]),
        ),
    ),
)
BEAM = Option(
    "width",
    count(WIDTH),
    ("form",),
    later("Teams that MRGTGA keeps a level."),
    "N",
    str(WIDTH),
    label=later("Width of MRGTGA"),
    group=Group.SEARCH,
    control=Control("count", blank=str(WIDTH), least=1, requires=("method",)),
)
ALTERNATIVES = Option(
    "alternatives",
    count(0, 0),
    ("form", "split"),
    later("Also show the next N best teams, or N splits that make other trade-offs."),
    "N",
    "3",
    label=later("Other results to show"),
    group=Group.TRADE_OFFS,
    control=Control("count", blank="0"),
)
WHY = Option(
    "why",
    TEXTS,
    ("form", "split"),
    later(
        "Show the best team with this person in or out, or the best split that meets their wishes."
    ),
    "NAME",
    '["Ann"]',
    label=later("Explain the result for"),
    group=Group.TRADE_OFFS,
    control=Control("people"),
)
SECONDS = Option(
    "time_limit",
    amount(Fraction(TIME_LIMIT)),
    SEARCHES,
    later("Stop after this long, with the best so far. Default: 10."),
    "SECONDS",
    "10",
    label=later("Time limit (seconds)"),
    group=Group.SEARCH,
    control=Control("number", blank="10"),
)
SEED = Option(
    "seed",
    count(0, 0),
    SEARCHES,
    later("Another seed may give another, equally good, result."),
    "N",
    "1",
    label=later("Seed"),
    group=Group.SEARCH,
    control=Control("count", blank="0"),
)
THREADS = Option(
    "threads",
    optional(count(1)),
    ("form", "tradeoff", "split", "staff"),
    later("1 or 2. Default: 2, given two cores."),
    "N",
    "1",
    label=later("Threads"),
    group=Group.SEARCH,
    control=Control("count", least=1, most=2),
)
SEARCH: tuple[Option[Any], ...] = (METHOD, BEAM, ALTERNATIVES, WHY, SECONDS, SEED, THREADS)
