"""The questions in docs/survey.md, as each form exports them, are read with no flag."""

import csv
import io
import json
import re
import shlex
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[1] / "docs" / "survey.md").read_text(encoding="utf-8")
QUESTIONS = re.findall(r"^\| ([^|]+?) \|", PAGE, re.MULTILINE)
LEVELS, HAVE, WANT, FIRST, SECOND, THIRD, FRIENDS, FOES, FREE = QUESTIONS[2:11]
NAMES = ["Ann Lee", "Bo Chen", "Cy Diaz", "Di Eze", "Ed Fox", "Flo Gill"]
SKILLS, PROJECTS = ["Python", "SQL", "Design"], ["Maps", "Birds", "Buses"]
STEPS, TIMES = ["None", "Beginner", "Intermediate", "Advanced"], ["Mon morning", "Tue evening"]


def answers(at, skill_header):
    """Return one student's answers. A list is one question with several answers."""
    graded = {skill_header(s): STEPS[(at + i) % 4] for i, s in enumerate(SKILLS) if skill_header}
    return {
        **(graded or {HAVE: [SKILLS[at % 3], SKILLS[(at + 1) % 3]]}),
        WANT: [SKILLS[(at + 2) % 3]],
        **{q: PROJECTS[(at // 2 + i) % 3] for i, q in enumerate((FIRST, SECOND, THIRD))},
        FRIENDS: NAMES[at ^ 1],
        FOES: NAMES[0] if at == 4 else "",
        FREE: TIMES[: 1 + at % 2],
    }


def google(at, levels):
    own = answers(at, levels and (lambda skill: f"{LEVELS} [{skill}]"))
    start = {"Timestamp": f"2026/09/0{at + 1} 9:15:00 AM GMT+1", "Name": NAMES[at]}
    return [*start.items(), *((q, ";".join(a) if type(a) is list else a) for q, a in own.items())]


def microsoft(at, levels):
    start = {"ID": at + 1, "Start time": "9/1/26 9:10:00", "Completion time": "9/1/26 9:15:00"}
    start |= {"Email": f"s{at}@example.org", "Name": NAMES[at]}
    own = answers(at, levels and str).items()
    return [*start.items(), *((q, ";".join([*a, ""]) if type(a) is list else a) for q, a in own)]


def canvas(at, levels):
    cells = [("name", NAMES[at]), ("id", 100 + at), ("sis_id", f"S{at}"), ("section", "CS1")]
    cells += [("section_id", 7), ("section_sis_id", ""), ("submitted", "2026-09-01 09:15:00 UTC")]
    cells += [("attempt", 1)]
    own = answers(at, levels and (lambda skill: f"How well do you know {skill}?"))
    for number, (question, answer) in enumerate(own.items(), 5001):
        cells += [(f"{number}: {question}", ",".join(answer) if type(answer) is list else answer)]
        cells += [("0.0", "0.0")]
    return [*cells, ("n correct", 0), ("n incorrect", len(own)), ("score", "0.0")]


@pytest.mark.parametrize("levels", [True, False])
@pytest.mark.parametrize("form", [google, microsoft, canvas])
def test_the_export_is_read_and_the_pages_command_meets_everything(command, write, form, levels):
    rows, text = [form(at, levels) for at in range(len(NAMES))], io.StringIO()
    csv.writer(text).writerows([[h for h, _ in rows[0]], *([c for _, c in row] for row in rows)])
    write(text.getvalue(), "answers.csv")
    write("project,size\n" + "".join(f"{name},2\n" for name in PROJECTS), "projects.csv")
    done = command(*shlex.split(re.search("teamgain (split .*)", PAGE)[1]), "--json")
    assert (done.returncode, done.stderr) == (0, "")
    result = json.loads(done.stdout)
    assert [team["team"] for team in result["teams"]] == [NAMES[:2], NAMES[2:4], NAMES[4:]]
    assert [team["shared_times"] for team in result["teams"]] == [TIMES[:1]] * 3
    assert (result["disappointed"], result["notes"]) == ([], [])
    skills = {s for team in result["teams"] for member in team["members"] for s in member["skills"]}
    assert skills == set(SKILLS)
