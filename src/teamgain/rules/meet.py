"""A team has times at which all its members are free."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import chain

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Share
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.options.option import SPLITS, TEXTS, Option, count, optional
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.week import Week, read_week
from teamgain.rules.base import Rule, filled
from teamgain.text.language import later, say, say_count

_OFFER = Offer(later("Give each team a time to meet"))
FREE = Option(
    "free",
    TEXTS,
    SPLITS,
    later("Columns of the times when people are free. * is any text."),
    "PATTERN",
    '"Free*"',
    label=later("Free times"),
    group=Group.TIMES,
    control=Control("columns"),
    offer=_OFFER,
)
BUSY = Option(
    "busy",
    TEXTS,
    SPLITS,
    later("Columns of the times when people are busy, in place of --free."),
    "PATTERN",
    '"Busy*"',
    label=later("Busy times"),
    group=Group.TIMES,
    control=Control("columns"),
    offer=_OFFER,
)
MEET = Option(
    "meet",
    optional(count(1)),
    SPLITS,
    later("The slots that a whole team must share. Default: 1."),
    "N",
    "2",
    label=later("Times that a team must share"),
    group=Group.TIMES,
    control=Control("count", blank="1", least=1, requires=("free", "busy")),
)
TIMEZONE = Option(
    "timezone",
    TEXTS,
    SPLITS,
    later("The column of each person's time zone."),
    "COLUMN",
    '"Time zone"',
    label=later("Time zones"),
    group=Group.TIMES,
    control=Control("columns", requires=("free", "busy")),
    offer=_OFFER,
)


@dataclass(frozen=True, eq=False)
class Meet(Rule):
    measure = Measure("meet", 30, later("A time to meet"))
    options = (FREE, BUSY, MEET, TIMEZONE)

    week: Week
    least: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        free, busy = request.matching(FREE), request.matching(BUSY)
        if not free and not busy:
            if request[MEET] or request[TIMEZONE]:
                raise InputError(say("--meet and --timezone need --free or --busy."))
            return []
        if both := set(free) & set(busy):
            raise InputError(say('"{column}" is given as both free and busy.', column=min(both)))
        zones = next(iter(request.columns(TIMEZONE)), None)
        week, least = read_week(request, free, busy, zones), request[MEET] or 1
        if least > len(week.slots):
            message = "Teams cannot share {least} slots, because the roster names only {count}."
            raise InputError(say(message, least=least, count=len(week.slots)))
        return [cls(week, least)]

    def shared(self, team: Iterable[int]) -> frozenset[int]:
        stated = [self.week.free[person] for person in team if person in self.week.free]
        return frozenset.intersection(*stated) if stated else frozenset(range(len(self.week.slots)))

    def shared_times(self, team: Iterable[int]) -> list[str]:
        return [self.week.slots[slot] for slot in sorted(self.shared(team))]

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self.shared(team)) < self.least

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Share(self.measure, self.week.free, self.least)]

    def lower_bound(self, cohort: SeatPlan) -> int:
        """A slot is of use only if the smallest team can be filled with people free in it."""
        free, smallest = self.week.free, min(problem.size[0] for problem in cohort.problems)
        stated = [free[person] for person in cohort.people if person in free]
        fewest = smallest - (len(cohort.people) - len(stated))
        usable = {slot for slot, count in Counter(chain(*stated)).items() if count >= fewest}
        hopeless = sum(len(slots & usable) < self.least for slots in stated)
        return -(-hopeless // cohort.largest)

    def describe(self, roster: Roster) -> str:
        return say_count(
            "each team shares {count} time slot", "each team shares {count} time slots", self.least
        )

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        shared = len(self.shared(team))
        if not shared:
            return [say("the members share no time slot")]
        message = "the members share only {count} of {least} time slots"
        return [say(message, count=shared, least=self.least)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return say_count(
                "every team shares a slot", "every team shares {count} slots", self.least
            )
        return say_count(
            "{met} of {total} teams share a slot",
            "{met} of {total} teams share {count} slots",
            self.least,
            met=filled(teams) - value,
            total=filled(teams),
        )
