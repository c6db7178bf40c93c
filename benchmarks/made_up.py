"""Large made-up classes in which every rule has something to do."""

import csv
import random

SLOTS = [
    f"{day} {hour}:00" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in (9, 11, 14, 16)
]
SKILLS = [f"Tool {chr(65 + i // 26)}{chr(97 + i % 26)}" for i in range(60)]
REQUESTS = {"free": "Free", "work_with": "Work with", "not_with": "Not with"}
RULES = REQUESTS | {"same": "Section", "never_alone": "Gender=woman", "balance": "Grade=3"}
EVERY_RULE = [
    *("--same", "Section", "--free", "Free", "--not-with", "Not with", "--work-with", "Work with"),
    *("--never-alone", "Gender=woman", "--spread", "Major", "--balance", "Grade"),
    *("--together", "Student 1,Student 2", "--apart", "Student 3,Student 4,Student 5"),
    *("--exclude", "Student 6", "--budget", "Hours=90"),
]


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def write_class(folder, people, seed=0):
    """Write a class, its projects and an earlier round of teams, and return the three paths.

    Friends are in one section and like the same projects, some of which are far more popular.
    """
    draw, count = random.Random(seed), max(6, people // 25)
    projects = [f"Project {i + 1}" for i in range(count)]
    appeal = [draw.paretovariate(3) for _ in projects]
    names, sections = [f"Student {i + 1}" for i in range(people)], max(1, min(4, people // 100))
    rows = [["Name", "Skills", *(f"Choice {i + 1}" for i in range(5)), "Section", "Free"]]
    rows[0] += ["Work with", "Not with", "Gender", "Major", "Grade", "Hours"]
    for first in range(0, people, 4):
        circle, section = names[first : first + 4], draw.randrange(sections)
        shared = draw.choices(projects, appeal, k=3)
        for name in circle:
            liked = [*draw.sample(shared, 2), *draw.choices(projects, appeal, k=12), *projects[:5]]
            others = [other for other in circle if other != name]
            rows.append(
                [
                    name,
                    ";".join(dict.fromkeys(draw.choices(SKILLS, range(60, 0, -1), k=10))),
                    *list(dict.fromkeys(liked))[:5],
                    f"Section {'ABCD'[section]}",
                    ";".join(draw.sample(SLOTS, draw.randint(8, 16))),
                    ";".join(others[: draw.choice([0, 0, 1, 2])]),
                    draw.choice(names) if draw.random() < 0.1 else "",
                    draw.choices(["woman", "man"], [2, 3])[0],
                    draw.choices(["Computing", "Design", "Business"], [3, 1, 1])[0],
                    round(min(100, draw.gauss(72, 10))),
                    draw.randint(5, 20),
                ]
            )
    table = [[name, ";".join(draw.sample(SKILLS[:30], 2)), "4 to 6", 7] for name in projects]
    earlier = [[i // 5 + 1, name] for i, name in enumerate(draw.sample(names, people))]
    return (
        write(folder / "class.csv", rows),
        write(folder / "projects.csv", [["project", "skills", "size", "teams"], *table]),
        write(folder / "earlier.csv", [["team", "name"], *earlier]),
    )


def write_planted(folder, people, seed=0):
    """Write a class around hidden teams of five that meet every rule, and its projects."""
    draw, teams = random.Random(seed), people // 5
    projects = [f"Project {i + 1}" for i in range(max(6, teams * 5 // 8))]
    appeal = [draw.paretovariate(3) for _ in projects]
    needs = {name: draw.sample(SKILLS[:30], 2) for name in projects}
    names, rows = draw.sample([f"Student {i + 1}" for i in range(people)], people), []
    for team, project in enumerate(draw.sample(projects * 2, teams)):
        members, slots = names[5 * team : 5 * team + 5], draw.sample(SLOTS, 2)
        women, swing = draw.choice([0, 2, 2, 3]), [draw.randint(0, 20), draw.randint(0, 10)]
        grades = draw.sample([72, *(72 + sign * by for by in swing for sign in (1, -1))], 5)
        majors = draw.sample(["Computing"] * 3 + ["Design", "Business"], 5)
        for at, name in enumerate(members):
            liked = [*draw.choices(projects, appeal, k=12), *projects[:5]]
            choices = [other for other in dict.fromkeys(liked) if other != project][:4]
            choices.insert(draw.choices(range(5), [5, 2, 1, 1, 1])[0], project)
            skills = [*needs[project][at : at + 1], *draw.choices(SKILLS, range(60, 0, -1), k=5)]
            friends = [members[(at + step) % 5] for step in (1, 3)][: draw.choice([0, 0, 0, 1, 2])]
            foe = draw.choice(names)
            rows.append(
                [
                    name,
                    ";".join(dict.fromkeys(skills)),
                    *choices,
                    f"Section {'ABC'[team % 3]}",
                    ";".join(dict.fromkeys(slots + draw.sample(SLOTS, draw.randint(5, 11)))),
                    ";".join(friends),
                    foe if draw.random() < 0.15 and foe not in members else "",
                    "woman" if at < women else "man",
                    majors[at],
                    grades[at],
                ]
            )
    draw.shuffle(rows)
    head = ["Name", "Skills", *(f"Choice {i + 1}" for i in range(5)), "Section", "Free"]
    head += ["Work with", "Not with", "Gender", "Major", "Grade"]
    table = [[name, ";".join(needs[name]), "4 to 6", 2] for name in projects]
    return (
        write(folder / "class.csv", [head, *rows]),
        write(folder / "projects.csv", [["project", "skills", "size", "teams"], *table]),
    )
