"""Each rule or extension alone, on 200 people with a size of 4 to 6, beside CP-SAT."""

import random
from itertools import combinations

import teamgain
from benchmarks.common import SHARED, WEB_TASK, header, roster, row
from benchmarks.cpsat import solve_team
from teamgain.api.inputs import as_problem


def settings():
    """The rules are aimed at the best team without them, so that each one binds."""
    generator, plain = random.Random(0), roster("so2025-200.csv")
    names, people = plain.names, {name: plain.skills_of(name) for name in plain.names}
    team = teamgain.form(plain, WEB_TASK, size=(4, 6)).team
    outside = [name for name in names if name not in team]
    graded = teamgain.Roster(
        {n: {s: generator.randint(1, 4) for s in own} for n, own in people.items()}
    )
    rates = {name: 300 + 10 * len(own) + generator.randint(0, 200) for name, own in people.items()}
    pairs = list(combinations(names, 2))
    lines = (SHARED / "data/exports/so2025-export.csv").read_bytes().splitlines()[:201]
    wishing = teamgain.read_roster(b"\n".join(lines), wishes_column="*WantToWorkWith")
    everyone = {name: generator.sample(plain.skills, 10) for name in names}
    return {
        "none": (plain, WEB_TASK, {}),
        "include": (plain, WEB_TASK, {"include": outside[:2]}),
        "exclude": (plain, WEB_TASK, {"exclude": team}),
        "together": (plain, WEB_TASK, {"together": list(zip(team, outside, strict=False))}),
        "apart": (plain, WEB_TASK, {"apart": [team]}),
        "3 holders of each": (plain, [f"3x{skill}" for skill in WEB_TASK.split(",")], {}),
        "levels": (graded, [f"{skill}>=3" for skill in WEB_TASK.split(",")], {}),
        "weights": (
            plain,
            WEB_TASK,
            {"weights": {s: generator.choice([0.5, 1, 2, 3]) for s in plain.skills}},
        ),
        "learn need": (plain, WEB_TASK, {"learn": "need"}),
        "wishes, from the survey": (wishing, WEB_TASK, {}),
        "wishes, 10 at random each": (teamgain.Roster(people, wishes=everyone), WEB_TASK, {}),
        "ties, 2,000 costs": (
            plain,
            WEB_TASK,
            {
                "ties": [
                    (*p, generator.choice([0, 0.5, 2, 5])) for p in generator.sample(pairs, 2000)
                ]
            },
        ),
        "ties, a network of 600 links": (plain, WEB_TASK, {"ties": generator.sample(pairs, 600)}),
        "budget": (
            teamgain.Roster(people, columns={"rate": rates}),
            WEB_TASK,
            {"budget": {"rate": 3200}},
        ),
    }


if __name__ == "__main__":
    header("Rule", "Score", "Status", "Seconds", "CP-SAT's score", "Its seconds to proof")
    for label, (people, need, rules) in settings().items():
        rules["size"] = (4, 6)
        result, cpsat = (
            teamgain.form(people, need, **rules),
            solve_team(as_problem(people, need, rules), 10),
        )
        proof = f"{cpsat.seconds:.2f}" if cpsat.proved else "none in 10"
        row(label, result.score, result.status, f"{result.seconds:.3f}", cpsat.score, proof)
