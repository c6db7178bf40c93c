"""What counts as gain and cost, from a request's options."""

from dataclasses import replace
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.model.need import need_texts, parse_need
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import LAMBDA, LESSONS, NETWORK, SIZE, TEACH, TIES, WEIGHTS
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.task import ANY_SIZE, Names, Task, parse_size
from teamgain.model.ties.costs import Ties, make_ties
from teamgain.model.ties.network import Network
from teamgain.text.language import say
from teamgain.text.numbers import DECIMALS, non_negative
from teamgain.text.strings import suggest


def make_objective(request: Settings) -> Problem:
    """Return a problem with no rules, in which all skills count."""
    roster, ties = request.roster, _ties(request)
    return Problem(
        roster,
        lam=round(request[LAMBDA], DECIMALS) if ties else request[LAMBDA],
        size=request[SIZE] or ANY_SIZE,
        weights=dict(_weight(roster, *pair) for pair in request[WEIGHTS]),
        ties=ties,
        lessons=request[LESSONS],
        teach=request[TEACH],
    )


def _ties(request: Settings) -> Ties | None:
    rows, links = request[TIES], request[NETWORK]
    if links is None:
        return None if rows is None else make_ties(request.roster, rows)
    if rows is not None:
        raise InputError(say("--ties and --network both say what a pair costs. Give one of them."))
    return Network(request.roster, links)


def for_task(base: Problem, task: Task, need: Names, learn: str) -> Problem:
    """Add the task's needs and `need` to a problem that has none, and in which all skills count."""
    texts = [*need_texts(base.roster, task.need), *need_texts(base.roster, need)]
    listed = (parse_need(base.roster, text) for text in texts)
    needs = list({each.label: each for each in listed}.values())
    size = base.size if task.size is None else parse_size(task.size)
    problem = replace(base, rules=(*needs, *base.rules), size=size)
    if learn == "all":
        return problem
    skills = [each.skill for each in needs if each.skill is not None and learn == "need"]
    weights = {skill: base.weights.get(skill, Fraction(1)) for skill in skills}
    return replace(problem, weights=weights, default_weight=0)


def _weight(roster: Roster, name: str, weight: object) -> tuple[int, Fraction]:
    skill = roster.find_skill(name)
    if skill is None:
        raise InputError(say("Nobody has {skill}.", skill=name) + suggest(name, roster.skills))
    return skill, non_negative(weight, say("The weight of {skill}", skill=name))
