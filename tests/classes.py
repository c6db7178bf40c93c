"""A class's measures once more, on dictionaries and by brute force, and classes to try them on."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product, starmap
from statistics import pstdev

import pytest

import teamgain
from tests.oracle import mixed_case, partitions

DEFAULT_ORDER = [
    *("need", "same", "meet", "not-with", "never-alone", "quota", "spread", "keep", "listed"),
    *("rank", "work-with", "avoid", "balance", "similar", "fair", "score"),
]
# These are listed in every result.
MEASURES = [name for name in DEFAULT_ORDER if name not in ("quota", "similar")]
COLOURS = ("Red", "Green", "Blue")
# Each condition of a project, and whether someone meets it.
CONDITIONS = {
    "mark>=4": lambda found, name: int(found.case.columns["mark"][name] or 0) >= 4,
    "hours<7.5": lambda found, name: float(found.case.columns["hours"][name] or 99) < 7.5,
    "side=A": lambda found, name: found.case.columns["side"][name] == "A",
    "role != Tester": lambda found, name: "Tester" not in found.cell("role", name),
}


@cache
def weights_of(level):
    """Return the weight of each measure in a level such as "rank+3*work-with"."""
    level = re.sub(r"-(?=[\d.*]*(score|fair))", "+", level).removeprefix("+")  # They are signed.
    terms = (term.rpartition("*") for term in level.split("+"))
    return {name: Fraction(weight or 1) for weight, _, name in terms}


@dataclass
class Class:
    """`options` are those of `split` beyond the case's rules."""

    case: object
    options: dict
    needs: dict  # of each project, as (skill, level, count)

    def __post_init__(self):
        self.names = [n for n in self.case.people if n not in self.case.rules.get("exclude", [])]
        self.projects = {project.name: project for project in self.options.get("projects", [])}
        self._team = cache(self._team)

    def split(self, **more):
        return teamgain.split(self.case.roster, self.case.need, **self.arguments, **more)

    @property
    def arguments(self):
        return self.options | self.case.rules

    def cell(self, column, name):
        return [item for item in self.case.columns[column][name].split(";") if item]

    def keeps_rules(self, team, project):
        rules, here = self.case.rules, set(self.names)
        worst = self.options.get("worst_choice", 99)
        formed = [
            {n for n in here if self.case.columns["group"][n] == g}
            for g in "12" * ("groups" in self.options)
        ]
        each = self.projects[project].each.split("; ") if project else []
        return (
            all(group <= {*team} or not group & {*team} for group in formed)
            and all(CONDITIONS[text](self, name) for text in each if text for name in team)
            and not ("veto" in self.options and any(project in self.cell("veto", n) for n in team))
            and all(len({*team} & {*g}) in (0, len(here & {*g})) for g in rules.get("together", []))
            and all(len({*team} & {*group}) < 2 for group in rules.get("apart", []))
            and all(
                sum(self.case.rates[name] for name in team) <= most
                for most in rules.get("budget", {}).values()
            )
            and all(
                worst == 99 or not (own := self.ranks(name)) or own.get(project, 99) <= worst
                for name in team
            )
        )

    def keeps_rules_across(self, teams):
        load = Counter()
        for team, project in teams:
            load[project and self.projects[project].supervisor] += len(team)
        most = {p.supervisor: p.supervisor_capacity for p in self.projects.values()}
        most |= self.options.get("supervisors", {})
        sizes = sorted(len(team) for team, _ in teams)
        return sizes == sorted(self.options.get("sizes", sizes)) and all(
            limit is None or load[name] <= limit for name, limit in most.items()
        )

    def ranks(self, name):
        own = self.cell("choices", name)
        is_short = 0 < len(own) < self.options.get("min_choices", 0)
        rest = dict.fromkeys(COLOURS if is_short else (), len(own) + 1)
        return rest | {project: rank for rank, project in enumerate(own, 1)}

    def _team(self, team, project, teams):
        case, options, found = self.case, self.options, Counter()
        needs = case.needs + self.needs.get(project, [])
        found["need"] = any(
            sum(case.people[name].get(skill, 0) >= (level or 1e-9) for name in team) < count
            for skill, level, count in needs
        )
        for measure, column in (("same", "section"), ("meet", "free")):
            stated = [set(own) for name in team if (own := self.cell(column, name))]
            if stated and ("same" if measure == "same" else "free") in options:
                least = options.get("meet", 1) if measure == "meet" else 1
                found[measure] = len(set.intersection(*stated)) < least
        sides = Counter(case.columns["side"][name] for name in team)
        found["never-alone"] = "never_alone" in options and sides["B"] == 1
        everyone = Counter(case.columns["side"][name] for name in self.names)
        uneven = project or len({*options.get("sizes", ())}) > 1
        for value, total in everyone.items() if "spread" in options else ():
            share = Fraction(total * len(team), len(self.names)) if uneven else total / teams
            off = max(0, share // 1 - sides[value], sides[value] + -share // 1)
            found["spread"] += bool(off) if uneven else int(off)
        for name in team:
            self._add_member(found, name, team, project)
        for earlier in options.get("avoid", {}).values():
            found["avoid"] += len(list(combinations({*earlier} & {*team}, 2)))
        if "balance" in options:
            marks = {n: int(m) for n in self.names if (m := case.columns["mark"][n])}
            own, mean = (
                [marks[n] for n in team if n in marks],
                Fraction(sum(marks.values()), len(marks)),
            )
            found["balance"] = (
                bool(own) and abs(Fraction(sum(own), len(own)) - mean) > pstdev(marks.values()) / 4
            )
        found["quota"] = self._off_quota(team, "at_least", -1) + self._off_quota(team, "at_most", 1)
        for column in options.get("similar", ()):
            numbers = [Fraction(cell) for name in team if (cell := case.columns[column][name])]
            found["similar"] += max(numbers, default=0) - min(numbers, default=0)
        own = replace(case, needs=needs)
        found["score"] = -own.score(team)
        return found, Fraction(own.gain(team)) / len(team)

    def _off_quota(self, team, option, sign):
        off = 0
        for text in self.options.get(option, ()):
            count, (column, *values) = int(text[0]), text[2:].split("=")
            for value in values or {v for name in self.names for v in self.cell(column, name)}:
                off += max(0, sign * (sum(value in self.cell(column, n) for n in team) - count))
        return off

    def _add_member(self, found, name, team, project):
        if "not_with" in self.options:
            found["not-with"] += len({*self.cell("foes", name)} & {*team})
        if "work_with" in self.options and (named := {*self.cell("friends", name)} & {*self.names}):
            found["work-with"] += not named & {*team}
        if project and (ranks := self.ranks(name)):
            found["listed"] += project not in ranks
            found["rank"] += ranks.get(project, 0)
            found["worst"] = max(found["worst"], ranks.get(project, 0))

    def measures(self, teams, called=None):
        """Return each measure of (members, project) pairs, signed so that less is better.

        `called` are the teams' names. Without them, the teams take the names that move the fewest.
        """
        judged = [self._team(tuple(sorted(team)), project, len(teams)) for team, project in teams]
        found = {name: sum(each[name] for each, _ in judged) for name in DEFAULT_ORDER}
        found["worst"] = max(each["worst"] for each, _ in judged)
        if self.options.get("fair") or "fair" in self.named:
            found["fair"] = -min(share for _, share in judged)
        if "keep" in self.options and called:
            seat = {name: at for (team, _), at in zip(teams, called, strict=True) for name in team}
            old = self.options["keep"].items()
            found["keep"] = sum(seat.get(name, at) != at for at, team in old for name in team)
        elif "keep" in self.options:
            old = [{*team} & {*self.names} for team in self.options["keep"].values()]
            old += [set()] * (len(teams) - len(old))
            found["keep"] = sum(map(len, old)) - max(
                sum(len(a & {*b}) for a, (b, _) in zip(order, teams, strict=False))
                for order in permutations(old)
            )
        return found

    @property
    def named(self):
        return [name for level in self.options.get("priority", []) for name in weights_of(level)]

    @property
    def levels(self):
        """The measures and sums, as --priority takes them, in the order of comparison."""
        levels, named = list(self.options.get("priority", [])), self.named
        if "worst" in named and "listed" not in named:
            levels.insert(["worst" in level for level in levels].index(True), "listed")
            named.append("listed")
        return levels + [name for name in DEFAULT_ORDER if name not in named]

    @property
    def order(self):
        """The measures that a result lists."""
        asked = {"quota": {"at_least", "at_most"}, "similar": {"similar"}, "worst": {"projects"}}
        unused = {name for name, keys in asked.items() if keys.isdisjoint(self.options)}
        names = (name for level in self.levels for name in weights_of(level))
        return [name for name in dict.fromkeys(names) if name not in unused]

    def by_level(self, measures):
        return tuple(
            sum(weight * measures[name] for name, weight in weights_of(level).items())
            for level in self.levels
        )

    def best(self, splits=None):
        """Return the value of each level in the best of `splits`, or None if there are none."""
        left = {
            self.by_level(self.measures(s)) for s in (self.splits() if splits is None else splits)
        }
        slack = {self.levels.index(k): str(v) for k, v in self.options.get("slack", {}).items()}
        for at in range(len(self.levels)) if left else ():
            least, given = min(values[at] for values in left), slack.get(at, "0")
            room = abs(least) * Fraction(given[:-1]) / 100 if "%" in given else Fraction(given)
            left = {values for values in left if values[at] <= least + room}
        return min(left, default=None)

    def judged(self, result):
        """Return the value of each level in a result, whose own figures must all be right."""
        teams = [(team.team, team.project) for team in result.teams]
        assert sorted(name for team, _ in teams for name in team) == sorted(self.names)
        found = self.measures(teams, [team.name for team in result.teams])
        signs = {"fair": -1, "score": -1}
        listed = {m.name: signs.get(m.name, 1) * m.value for m in result.measures}
        assert listed == pytest.approx({name: float(found[name]) for name in self.order})
        return self.by_level(found)

    def allows(self, result):
        teams = [(team.team, team.project) for team in result.teams]
        return all(starmap(self.keeps_rules, teams)) and self.keeps_rules_across(teams)

    def objective(self, teams):
        found = self.measures(teams)
        return tuple(found[name] for name in self.order)

    def splits(self):
        """Yield each split that keeps the hard rules, as (members, project) pairs."""
        for sizes in self._sizes():
            for teams in partitions(self.names, sizes):
                for projects in self._projects_for(teams):
                    split = list(zip(teams, projects, strict=True))
                    if all(starmap(self.keeps_rules, split)) and self.keeps_rules_across(split):
                        yield split

    def _sizes(self):
        people, count = len(self.names), self.options.get("teams")
        if "sizes" in self.options:
            return [self.options["sizes"]]
        if self.projects:
            cuts = (c for n in range(1, 5) for c in product(range(2, 7), repeat=n))
            return {tuple(sorted(c)) for c in cuts if sum(c) == people and count in (None, len(c))}
        least, most = self.options.get("size", (1, people))
        counts = [count] if count else range(1, people + 1)
        return [
            [(people + i) // c for i in range(c)] for c in counts if least * c <= people <= most * c
        ]

    def _projects_for(self, teams):
        if not self.projects:
            return [[None] * len(teams)]
        projects = self.projects.values()
        fitting = [[p.name for p in projects if p.size[0] <= len(t) <= p.size[1]] for t in teams]
        return [
            chosen
            for chosen in product(*fitting)
            if all(p.required <= chosen.count(p.name) <= p.teams for p in projects)
        ]


def random_class(random, people, with_projects, chance=0.3):
    case = mixed_case(random, people, chance=0.15)
    names, held = list(case.people), sorted({s for own in case.people.values() for s in own})
    case.rules.pop("include", None)
    case.rules["exclude"] = [
        name for name in case.rules.get("exclude", [])[:1] if name not in ("p0", "p3")
    ]

    def some(values, least, most):
        picks = {
            n: random.sample([v for v in values if v != n], random.randint(least, most))
            for n in names
        }
        return {name: ";".join(values) for name, values in picks.items()}

    case.columns = {
        "side": {name: "AB"[at % 3 == 0] for at, name in enumerate(names)},
        "section": some("xyz", 0, 2),
        "free": some(["Mon", "Tue", "Wed", "Thu"], 0, 3) | {"p0": "Mon;Tue"},
        "friends": some(names, 0, 2),
        "foes": some(names, 0, 1),
        "mark": {name: random.choice(["", *"23579"]) for name in names} | {"p0": "4"},
        "choices": some(["Red", "Green", "Blue"], 0, 3) | {"p0": "Blue"},
    }
    shuffled = random.sample(names, people)
    earlier = {"Oak": shuffled[:2], "Elm": shuffled[2:5], "Ash": shuffled[6:]}
    offered = {"fair": True, "spread": "side", "same": "section", "never_alone": "side=B"}
    offered |= {"avoid": earlier, "free": "free", "work_with": "friends", "not_with": "foes"}
    offered |= {"balance": "mark", "priority": random.sample(MEASURES, random.randint(1, 14))}
    offered |= {"worst_choice": 2, "teams": 3} if with_projects else {"keep": earlier}
    options, needs = {key: value for key, value in offered.items() if random.random() < chance}, {}
    if "free" in options:
        options["meet"] = random.choice([1, 1, 2])
    if with_projects:
        case.needs, options["choices"], options["projects"] = [], "choices", []
        for name in ("Red", "Green", "Blue"):
            skills, least = (
                random.sample(held, random.randint(0, min(2, len(held)))),
                random.randint(2, 3),
            )
            needs[name] = [(skill, None, 1) for skill in skills]
            size, teams = (least, least + random.randint(0, 2)), random.randint(1, 2)
            options["projects"].append(
                teamgain.Project(name, skills, size, teams, random.random() < 0.2)
            )
    else:
        options |= {"size": (2, 4)} if random.random() < 0.25 else {"teams": random.randint(2, 3)}
    return Class(case, options, needs)


ANY_CLASS = ("groups", "sizes", "quota", "similar", "sum", "slack")
ON_PROJECTS = ("veto", "supervisors", "each", "min_choices", "worst")


def class_with(random, rules, with_projects, people=8, chance=0.15):
    """Return a class with `rules`, of ANY_CLASS and ON_PROJECTS, and others each by `chance`."""
    found = random_class(random, people, with_projects, chance)
    case, options, names = found.case, found.options, list(found.case.people)
    pick = random.choice
    case.columns |= {
        "group": {name: pick(["1", "2", "", "", "", "", ""]) for name in names},
        "role": {name: pick(["Designer", "Coder", "Tester", "Coder;Tester", ""]) for name in names}
        | {"p0": "Designer", "p3": "Coder;Tester"},
        "hours": {name: pick(["", "2", "4.5", "5", "7.25", "10"]) for name in names} | {"p0": "3"},
        "veto": {name: pick([*COLOURS, "Red;Blue", "", "", "", ""]) for name in names},
    }
    at_least = pick([["1xrole=Designer"], ["1xside"], ["2xside=A", "1xrole"]])
    at_most = pick([["1xrole"], ["2xside"], ["1xside=B", "0xrole=Tester"]])
    added = {
        "groups": {"groups": "group"},
        "quota": pick([{"at_least": at_least}, {"at_most": at_most}])
        | pick([{}, {"at_least": at_least}]),
        "similar": {"similar": pick([["mark"], ["hours"], ["mark", "hours"]])},
        "veto": {"veto": "veto"},
        "min_choices": {"min_choices": pick([2, 3])},
    }
    for rule in rules:
        options |= added.get(rule, {})
    if "sizes" in rules:
        choices = [[4, 2], [2, 3], [3, 3], [4], [3], [2, 2]] + [[5], [1, 4]] * (not with_projects)
        sizes = pick([each for each in choices if sum(each) < len(found.names)])
        options["sizes"] = [*sizes, len(found.names) - sum(sizes)]
        options.pop("teams", None)
        options.pop("size", None)
    if with_projects:
        options["projects"] = _projects_with(random, rules, options)
    _trade_offs(random, rules, Class(case, options, found.needs))
    return Class(case, options, found.needs)


def _projects_with(random, rules, options):
    projects = [replace(p, size=(p.size[0], p.size[1] + 1)) for p in options["projects"]]
    if "each" in rules:
        texts = (
            "; ".join(random.sample(list(CONDITIONS), n)) for n in (0, 1, random.randint(0, 2))
        )
        projects = [replace(p, each=text) for p, text in zip(projects, texts, strict=True)]
    if "supervisors" in rules:
        most, in_file = (
            {"Ada": random.randint(3, 6), "Max": random.randint(2, 5)},
            random.random() < 0.5,
        )
        names = random.sample(["Ada", "Ada", "Max"], 3)
        projects = [
            replace(p, supervisor=name, supervisor_capacity=None if in_file else most[name])
            for p, name in zip(projects, names, strict=True)
        ]
        options |= {"supervisors": most} if in_file else {}
    return projects


def _trade_offs(random, rules, found):
    """Name `worst`, a sum and slack, of measures that the class uses."""
    options = found.options
    if {"sum", "slack"} & {*rules}:
        options |= {"work_with": "friends", "balance": "mark"}
    used = ["work-with", "balance", "score", *["listed", "rank"] * bool(found.projects)]
    used += [name for name in ("quota", "similar", "worst") if name in rules]
    used += [name for name in ("fair", "keep", "spread") if name in options]
    levels = options.get("priority", [])
    if "worst" in rules:
        levels.insert(random.randint(0, min(2, len(levels))), "worst")
    if "sum" in rules:
        parts = random.sample(used, random.randint(2, 3))
        levels = [level for level in levels if level not in parts]
        weighted = "+".join(random.choice(["", "3*", "0.5*", "1.25*"]) + name for name in parts)
        levels.insert(random.randint(0, min(1, len(levels))), weighted)
        used = [weighted, *(name for name in used if name not in parts)]
    options["priority"] = levels
    if "slack" in rules:
        leading = [level for level in found.levels if level in used][:3]
        given = random.sample(leading, random.randint(1, min(2, len(leading))))
        options["slack"] = {level: random.choice([1, 2, 0.5, "20%", "50%"]) for level in given}
