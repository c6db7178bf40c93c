"""A class's measures once more, on dictionaries and by brute force, and classes to try them on."""

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from statistics import pstdev

import teamgain
from tests.oracle import mixed_case, partitions

MEASURES = [
    *("need", "same", "meet", "not-with", "never-alone", "spread", "keep", "listed", "rank"),
    *("work-with", "avoid", "balance", "fair", "score"),
]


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
        return (
            all(len({*team} & {*g}) in (0, len(here & {*g})) for g in rules.get("together", []))
            and all(len({*team} & {*group}) < 2 for group in rules.get("apart", []))
            and all(
                sum(self.case.rates[name] for name in team) <= most
                for most in rules.get("budget", {}).values()
            )
            and all(
                worst == 99 or not (own := self.cell("choices", name)) or project in own[:worst]
                for name in team
            )
        )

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
        for value, total in everyone.items() if "spread" in options else ():
            share = Fraction(total * len(team), len(self.names)) if project else total / teams
            off = max(0, share // 1 - sides[value], sides[value] + -share // 1)
            found["spread"] += bool(off) if project else int(off)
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
        own = replace(case, needs=needs)
        found["score"] = -own.score(team)
        return found, Fraction(own.gain(team)) / len(team)

    def _add_member(self, found, name, team, project):
        if "not_with" in self.options:
            found["not-with"] += len({*self.cell("foes", name)} & {*team})
        if "work_with" in self.options and (named := {*self.cell("friends", name)} & {*self.names}):
            found["work-with"] += not named & {*team}
        if project and (choices := self.cell("choices", name)):
            found["listed"] += project not in choices
            found["rank"] += choices.index(project) + 1 if project in choices else 0

    def measures(self, teams):
        """Return each measure of (members, project) pairs, signed so that less is better."""
        judged = [self._team(tuple(sorted(team)), project, len(teams)) for team, project in teams]
        found = {name: sum(each[name] for each, _ in judged) for name in MEASURES}
        if self.options.get("fair") or "fair" in self.options.get("priority", []):
            found["fair"] = -min(share for _, share in judged)
        if "keep" in self.options:
            old = [{*team} & {*self.names} for team in self.options["keep"].values()]
            old += [set()] * (len(teams) - len(old))
            found["keep"] = sum(map(len, old)) - max(
                sum(len(a & {*b}) for a, (b, _) in zip(order, teams, strict=False))
                for order in permutations(old)
            )
        return found

    @property
    def order(self):
        return list(dict.fromkeys([*self.options.get("priority", []), *MEASURES]))

    def objective(self, teams):
        found = self.measures(teams)
        return tuple(found[name] for name in self.order)

    def splits(self):
        """Yield each split that keeps the hard rules, as (members, project) pairs."""
        for sizes in self._sizes():
            for teams in partitions(self.names, sizes):
                for projects in self._projects_for(teams):
                    if all(map(self.keeps_rules, teams, projects)):
                        yield list(zip(teams, projects, strict=True))

    def _sizes(self):
        people, count = len(self.names), self.options.get("teams")
        if self.projects:
            cuts = (c for n in range(1, 5) for c in product(range(2, 6), repeat=n))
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
