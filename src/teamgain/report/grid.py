"""A team as a grid of people by skills: who has what, who learns it, and what is needed."""

from collections import Counter
from typing import Any

from teamgain.evaluate.result import Result
from teamgain.text.numbers import show


def skill_grid(result: Result, most_skills: int) -> dict[str, Any]:
    """Return the needed skills and then the most taught ones, with a cell for each member.

    A cell is [state, level], where the state is "has", "learns", "both" (has, and can rise) or "".
    """
    roster = result._problem.roster
    needed = list(dict.fromkeys(need.name for need in result._problem.needs))
    taught = Counter(lesson.skill for member in result.members for lesson in member.learns)
    held = {skill for member in result.members for skill in member.skills}
    others = sorted(held.difference(needed), key=lambda skill: (-taught[skill], skill.lower()))
    skills = (needed + others)[: max(most_skills, len(needed))]
    rows = []
    for member in result.members:
        learns, cells = {lesson.skill for lesson in member.learns}, []
        for skill in skills:
            has = skill in member.skills
            state = ("both" if has else "learns") if skill in learns else "has" * has
            cells.append([state, show(member.skills[skill]) if has and roster.has_levels else ""])
        rows.append(cells)
    return {
        "skills": skills,
        "needed": len(needed),
        "more": len(needed) + len(others) - len(skills),
        "rows": rows,
    }
