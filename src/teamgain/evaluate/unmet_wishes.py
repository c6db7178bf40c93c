"""What each person asked for and does not get, in one arrangement and between two."""

from collections import Counter
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement
from teamgain.model.rule import of_kind
from teamgain.rules.rank import Rank
from teamgain.text.language import say


class UnmetWish(NamedTuple):
    """Something that a person asked for and does not get. `text` follows their name."""

    name: str
    measure: str
    text: str


def unmet_wishes(arrangement: Arrangement) -> list[UnmetWish]:
    """Return them in roster order."""
    (cohort, teams), found = arrangement, []
    for at, team in enumerate(teams):
        for rule in cohort.violated_rules(at, team):
            texts = rule.unmet_wishes(cohort.roster, set(team), cohort.places[at])
            found += [(p, cohort.level[rule.measure], text) for p, text in texts]
    names = cohort.roster.names
    return [UnmetWish(names[p], cohort.order[at].name, text) for p, at, text in sorted(found)]


def losses(before: Arrangement, after: Arrangement) -> list[UnmetWish]:
    """Return each unmet wish that is new or, for a choice of project, worse than it was."""
    later, found = unmet_wishes(after), []
    had, has = (Counter(each[:2] for each in those) for those in (unmet_wishes(before), later))
    old_ranks, new_ranks = ranks(before), ranks(after)
    for wish in later:
        name, measure, text = wish
        if measure != Rank.measure.name:
            found += [wish] * (has[name, measure] > had[name, measure])
        elif 0 < old_ranks.get(name, 0) < new_ranks[name]:
            text = say("{what}, and had choice {rank}", what=text, rank=old_ranks[name])
            found.append(wish._replace(text=text))
    return found


def ranks(arrangement: Arrangement) -> dict[str, int]:
    """Return the rank that each person gave their project, or 0 if they did not list it."""
    cohort, teams = arrangement
    return {
        cohort.roster.names[person]: rule.violations({person}, place)
        for rule in of_kind(cohort.rules, Rank)
        for place, team in zip(cohort.places, teams, strict=True)
        for person in team
    }
