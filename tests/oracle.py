"""The model once more, on dictionaries and by brute force. It shares no code with teamgain."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import teamgain

LAMBDAS = [0, 0.1, 0.5, 1, 1, 1.75, 2, 3, 8, 50, 1000]


@lru_cache(None, typed=True)
def exact(number):
    return Fraction(str(number))


@dataclass
class Case:
    people: dict
    needs: list = field(default_factory=list)  # (skill, level or None, count)
    wishes: dict = field(default_factory=dict)
    rates: dict = field(default_factory=dict)
    rules: dict = field(default_factory=dict)
    columns: dict = field(default_factory=dict)

    @property
    def roster(self):
        return teamgain.Roster(
            self.people, wishes=self.wishes, columns={"rate": self.rates, **self.columns}
        )

    @property
    def need(self):
        return [
            f"{c}x" * (c > 1) + s + (f">={level}" if level else "") for s, level, c in self.needs
        ]

    def gain(self, team):
        steps_by_weight = Counter()
        for skill in {skill for name in team for skill in self.people[name]}:
            if self.rules.get("learn") == "need" and skill not in [need[0] for need in self.needs]:
                continue
            top = max(self.people[name].get(skill, 0) for name in team)
            wanting = [name for name in team if skill in self.wishes.get(name, [skill])]
            steps = sum(top - self.people[name].get(skill, 0) for name in wanting)
            steps_by_weight[self.rules.get("weights", {}).get(skill, 1)] += steps
        return sum(exact(weight) * Fraction(steps) for weight, steps in steps_by_weight.items())

    def pair_cost(self, a, b):
        ties = self.rules.get("ties", [])
        if ties and len(ties[0]) == 2:
            return self._hops[a][b]
        return next((exact(cost) for *pair, cost in ties if set(pair) == {a, b}), 1)

    @property
    def _hops(self):
        if not hasattr(self, "_distance"):
            names, far = list(self.people), 10**6
            d = {a: {b: 0 if a == b else far for b in names} for a in names}
            for a, b in self.rules["ties"]:
                d[a][b] = d[b][a] = 1
            for via in names:
                for a in names:
                    d[a] = {b: min(d[a][b], d[a][via] + d[via][b]) for b in names}
            longest = max(x for row in d.values() for x in row.values() if x < far)
            self._distance = {a: {b: min(x, longest + 1) for b, x in d[a].items()} for a in names}
        return self._distance

    def score(self, team):
        cost = sum(self.pair_cost(a, b) for a, b in combinations(team, 2))
        return self.gain(team) - exact(self.rules.get("lam", 1)) * cost

    def holders(self, team, skill, level):
        return sum(self.people[name].get(skill, 0) >= (level or 1e-9) for name in team)

    def missing(self, team):
        return sum(max(0, n - self.holders(team, skill, level)) for skill, level, n in self.needs)

    def keeps_groups(self, team):
        rules, team = self.rules, set(team)
        return (
            all(len(team & set(group)) in (0, len(group)) for group in rules.get("together", []))
            and all(len(team & set(group)) <= 1 for group in rules.get("apart", []))
            and all(
                sum(self.rates[n] for n in team) <= most
                for most in rules.get("budget", {}).values()
            )
        )

    def allows(self, team):
        least, most = self.rules.get("size", (1, len(self.people)))
        return (
            least <= len(team) <= most
            and set(self.rules.get("include", [])) <= set(team)
            and not set(self.rules.get("exclude", [])) & set(team)
            and self.keeps_groups(team)
            and all(self.holders(team, skill, level) >= n for skill, level, n in self.needs)
        )

    def teams(self):
        least, most = self.rules.get("size", (1, len(self.people)))
        sizes = range(max(1, least), most + 1)
        return [
            team for size in sizes for team in combinations(self.people, size) if self.allows(team)
        ]

    def ranking(self):
        return sorted((self.score(team) for team in self.teams()), reverse=True)


def plain_case(random, people, skills, most_held=None):
    """Return yes/no skills, with equal people and people who have none, and a task."""
    names = [f"s{i}" for i in range(skills)]
    roster = {}
    for i in range(people):
        count = random.choice([0, 1, 2, random.randint(0, skills), random.randint(0, skills)])
        held = dict.fromkeys(random.sample(names, min(count, most_held or skills, skills)), 1)
        roster[f"p{i}"] = (
            dict(random.choice(list(roster.values()))) if i and random.random() < 0.15 else held
        )
    roster["p0"] = roster["p0"] or {"s0": 1}
    held = sorted({skill for own in roster.values() for skill in own})
    needs = [
        (skill, None, 1) for skill in random.sample(held, random.randint(0, min(6, len(held))))
    ]
    return Case(roster, needs, rules={"lam": random.choice(LAMBDAS)})


def with_size(random, case):
    if random.random() < 0.6:
        least = random.choice([1, 1, 2, 3])
        case.rules["size"] = (least, least + random.randint(0, 3))
    return case


def mixed_case(random, people, skills=7, chance=0.35):
    """Return a case in which each rule and extension appears by chance."""
    case = plain_case(random, people, skills)
    names, rules = list(case.people), case.rules
    held = sorted({skill for own in case.people.values() for skill in own})
    case.needs = case.needs[:3]
    case.rates = {name: random.choice([0, 100, 250.5, 400, 900]) for name in names}

    def sometimes():
        return random.random() < chance

    if sometimes():
        for own in case.people.values():
            own.update({skill: random.choice([1, 2, 2.5, 3, 4]) for skill in own})
        case.needs = [(skill, random.choice([None, 1, 2, 3]), 1) for skill, _, _ in case.needs]
    if sometimes():
        case.needs = [(skill, level, random.choice([1, 1, 2])) for skill, level, _ in case.needs]
    if sometimes():
        wishers = random.sample(names, random.randint(1, people))
        case.wishes = {
            n: random.sample([*held, "Klingon"], random.randint(1, len(held))) for n in wishers
        }
    if sometimes():
        rules["weights"] = {skill: random.choice([0, 0.25, 2, 3.5]) for skill in held[::2]}
    if sometimes() and sometimes():
        rules["learn"] = "need"
    if sometimes():
        pairs = random.sample(list(combinations(names, 2)), people - 1)
        rules["ties"] = (
            pairs if sometimes() else [(*p, random.choice([0, 0.5, 2, 7])) for p in pairs]
        )
    if sometimes():
        rules["budget"] = {"rate": random.choice([500, 1000.5, 2000])}
    for rule in ("include", "exclude"):
        if sometimes():
            rules[rule] = random.sample(names, random.choice([1, 1, 2]))
    for rule in ("together", "apart"):
        if sometimes():
            rules[rule] = [
                random.sample(names, random.choice([2, 2, 3])) for _ in range(random.randint(1, 2))
            ]
    return case


def partitions(names, sizes):
    """Yield each way to cut `names` into teams of `sizes`, once."""
    if not names:
        yield []
        return
    for size in set(sizes):
        rest = list(sizes)
        rest.remove(size)
        for mates in combinations(names[1:], size - 1):
            for others in partitions([name for name in names[1:] if name not in mates], rest):
                yield [(names[0], *mates), *others]
