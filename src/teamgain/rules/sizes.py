"""The teams have exactly the given sizes."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Sizes
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, Option, Shape, Texts
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS, SIZE, TEAMS
from teamgain.model.roster import MOST_PEOPLE, Roster
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import ANY_SIZE, describe_size
from teamgain.rules.base import AcrossRule, Rule
from teamgain.text.language import later, listing, say
from teamgain.text.strings import fold


def _sizes(value: Any, option: Option[Any]) -> tuple[int, ...]:
    """Read "5,5,4", or "2x5,4"."""
    given = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    sizes: list[int] = []
    for item in re.split(r"[,;、+ ]+", re.sub(" ?[x×*] ?", "x", fold(given)).strip(", ")):
        found = re.fullmatch(r"(?:0*([1-9]\d{0,5})x)?0*([1-9]\d{0,6})", item)
        if found is None or len(sizes) > MOST_PEOPLE:
            message = '{flag} must look like 5,5,4 or 20x5,4, not "{value}".'
            raise InputError(say(message, flag=option.flag, value=given))
        sizes += [int(found[2])] * int(found[1] or 1)
    return tuple(sizes)


SIZES: Option[tuple[int, ...]] = Option(
    "sizes",
    Shape(Texts, _sizes, ()),
    SPLITS,
    later("Exactly these team sizes. 20x5 is twenty teams of five."),
    "N,N,…",
    "[5, 5, 4]",
    label=later("Exact team sizes"),
    group=Group.SIZE,
    control=Control("text", hint=later("Such as 5,5,4. 20x5 is twenty teams of five.")),
)


@dataclass(frozen=True, eq=False)
class GivenSizes(AcrossRule):
    """Each team of a size that is not left over is a violation."""

    options = (SIZES,)
    order = 0

    sizes: Sequence[int]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        if not (sizes := request[SIZES]):
            return []
        if request.job == "split":
            _check(request, sizes)
        return [cls(sizes)]

    def violations_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> int:
        """Given teams may also be too few."""
        found, wanted = Counter(len(team) for team in teams if team), Counter(self.sizes)
        return (found - wanted).total() or int(sum(self.sizes) > len(cohort.people))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        exact = Counter((size, size) for size in self.sizes)
        if not cohort.optional and Counter(p.size for p in cohort.problems) == exact:
            return []  # The places have these sizes already.
        return [Sizes(self.measure, Counter(self.sizes))]

    def describe(self, roster: Roster) -> str:
        return say("the team sizes are {sizes}", sizes=_listed(self.sizes))

    def unmet_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> list[str]:
        found = _listed(len(team) for team in teams if team)
        message = "the team sizes are {found}, and should be {sizes}"
        return [say(message, found=found, sizes=_listed(self.sizes))]

    def obstacle(self, cohort: SeatPlan) -> str | None:
        """Find a span of sizes with more teams than there are places to take them (Hall)."""
        wanted, places = Counter(self.sizes), Counter(p.size for p in cohort.problems)
        for low, high in combinations_with_replacement(sorted(wanted), 2):
            teams = sum(count for size, count in wanted.items() if low <= size <= high)
            room = sum(n for (a, b), n in places.items() if a <= high and low <= (b or high))
            if room < teams:
                message = "{rule}, but no project is left for a team of {size}"
                size = str(low) if low == high else f"{low}–{high}"
                return say(message, rule=self.describe(cohort.roster), size=size)
        return None


def _listed(sizes: Iterable[int]) -> str:
    counts = sorted(Counter(sizes).items(), reverse=True)
    runs = ([str(size)] * n if n < 4 else [f"{n}×{size}"] for size, n in counts)
    return listing([text for run in runs for text in run], None)


def _check(request: Settings, sizes: Sequence[int]) -> None:
    if sum(sizes) != len(request.people):
        message = "--sizes adds up to {total}, but there are {people} people to place."
        raise InputError(say(message, total=sum(sizes), people=len(request.people)))
    if request[TEAMS] not in (None, len(sizes)):
        message = "--sizes gives {count} teams, and --teams {teams}. Remove --teams."
        raise InputError(say(message, count=len(sizes), teams=request[TEAMS]))
    least, most = request[SIZE] or ANY_SIZE
    if not request[PROJECTS] and not least <= min(sizes) <= max(sizes) <= (most or max(sizes)):
        message = "--sizes gives {sizes}, but --size says that {size}. Remove --size."
        raise InputError(say(message, sizes=_listed(sizes), size=describe_size((least, most))))
