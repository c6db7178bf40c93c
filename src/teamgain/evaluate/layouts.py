"""From a request for several teams to the cohorts that could answer it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations, islice

from teamgain.errors import InputError, NoTeamError
from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.order import make_order
from teamgain.evaluate.seats import Seats
from teamgain.model.facts import Halt
from teamgain.model.measure import FAIRNESS, HARD, SCORE
from teamgain.model.need import Need
from teamgain.model.options.standard import MAX_TEAMS, PROJECTS, SIZE, TEAMS
from teamgain.model.problem import Problem
from teamgain.model.rule import NoEncoding, Place, of_kind
from teamgain.model.task import ANY_SIZE, Project, Task, Team, describe_size
from teamgain.model.team_names import alias, aliases, new_names, project_named, project_team_names
from teamgain.request.request import Request
from teamgain.rules.base import Rule
from teamgain.rules.exclude import Exclude
from teamgain.rules.include import Include
from teamgain.rules.keep import Keep
from teamgain.rules.listed import Listed
from teamgain.rules.pin import Pin
from teamgain.rules.rank import Rank
from teamgain.rules.sizes import SIZES, GivenSizes
from teamgain.rules.together import Together
from teamgain.rules.worst import Worst
from teamgain.text.language import listing, say, say_count, titled
from teamgain.text.strings import fold


def make_cohort(request: Request, places: Sequence[Place], problems: Sequence[Problem]) -> Cohort:
    """Return the cohort in which everyone is on one of these places, and none is empty."""
    rules = request.once(_shared_rules)
    used = {rule.measure for rule in rules} | {SCORE} | ({FAIRNESS} if request.fair else set())
    if request.tasks or any(problem.needs for problem in problems):
        used.add(Need.measure)
    order, only_parts, slack = make_order(request, used)
    return Cohort(
        request.people,
        places,
        problems,
        rules,
        order,
        slack=slack,
        only_parts=only_parts,
        included=tuple(rule.person for rule in of_kind(request.rules, Include)),
        blocks=request.once(_blocks),
        projects=[project.name for project in request[PROJECTS] or ()],
    )


def _shared_rules(request: Request) -> list[Rule]:
    """Someone who is included is on one of the teams, not on each."""
    return [rule for rule in request.rules if type(rule) is not Include]


def _blocks(request: Request) -> dict[int, Team]:
    """Join the groups that stay together where they overlap."""
    blocks: dict[int, Team] = {}
    for rule in of_kind(request.rules, Together):
        joined = tuple(sorted({p for person in rule.people for p in blocks.get(person, (person,))}))
        blocks |= dict.fromkeys(joined, joined)
    return blocks


def named_places(
    request: Request, names: Sequence[str], projects: Sequence[int] | None = None
) -> list[Place]:
    """Without `projects`, the teams are of even size unless --sizes says otherwise."""
    if projects is None:
        among = 0 if len(set(request[SIZES])) > 1 else len(names)
        return [Place(n, -1, among, keys) for n, keys in zip(names, aliases(names), strict=True)]
    keys = [alias(project.name) for project in request[PROJECTS]]
    return [
        Place(name, project, 0, frozenset({alias(name), keys[project]}))
        for name, project in zip(names, projects, strict=True)
    ]


def _lost_pins(request: Request, places: Sequence[Place]) -> list[Pin]:
    known = frozenset().union(*(place.aliases for place in places))
    return [pin for pin in of_kind(request.rules, Pin) if pin.key not in known]


def lost_pin(request: Request, places: Sequence[Place]) -> InputError | None:
    lost = _lost_pins(request, places)
    return next((pin.misplaced(request.roster, [p.name for p in places]) for pin in lost), None)


def impossible(conflict: str) -> NoTeamError:
    return NoTeamError(say("No split is possible: {rules}.", rules=conflict), True, (conflict,))


def _obstacle(cohort: Cohort) -> str | None:
    return next((text for _, text in _obstacles(cohort)), None)


def _obstacles(cohort: Cohort) -> Iterator[tuple[Rule, str]]:
    hard = (rule for rule in cohort.rules if rule.measure == HARD)
    return ((rule, text) for rule in hard if (text := rule.obstacle(cohort)))


class Layouts:
    """The cohorts of a request, by their number of places.

    `limiting_rules` have narrowed the places themselves, so they are part of any conflict.
    """

    def __init__(self, cohort: Cohort) -> None:
        self.limiting_rules: list[Rule] = [*of_kind(cohort.rules, GivenSizes)]
        self._only, self.counts = cohort, [len(cohort.places)]
        self.preferred = self.counts[0]

    def cohorts(self, count: int) -> Iterator[Cohort]:
        """Yield the cohorts with `count` places, the likeliest first."""
        yield self._only

    @cached_property
    def first(self) -> Cohort:
        """The likeliest cohort with the fewest places."""
        return next(self.cohorts(self.counts[0]))


def layouts(request: Request) -> Layouts:
    if request.tasks:
        return Layouts(_staffing(request))
    return PlainLayouts(request) if request[PROJECTS] is None else Layouts(_on_projects(request))


class PlainLayouts(Layouts):
    """Teams with no projects. Their sizes differ by at most one, or are those of --sizes."""

    def __init__(self, request: Request) -> None:
        self._request, self._problem = request, request.problem_for(Task(""))
        self._kept = {n: t for keep in of_kind(request.rules, Keep) for n, t in keep.teams.items()}
        self._pinned = {pin.key for pin in of_kind(request.rules, Pin)}
        self.limiting_rules = [*of_kind(request.rules, GivenSizes)]
        counts = self._with_room_for_pins(self._by_size())
        has_rules = any(rule.measure == HARD for rule in request.rules)
        found = (next(_obstacles(self._sketch(count)), None) for count in counts if has_rules)
        obstacles = {count: each for count, each in zip(counts, found, strict=False) if each}
        self.counts = [count for count in counts if count not in obstacles]
        if not self.counts:
            raise impossible(obstacles[counts[0]][1])
        self.limiting_rules += dict.fromkeys(rule for rule, _ in obstacles.values())
        self.preferred = len(self._kept)

    def _by_size(self) -> Sequence[int]:
        request, (least, most) = self._request, self._problem.size
        people, sized = len(request.people), request[SIZE] not in (None, ANY_SIZE)
        if request[SIZES]:
            return [len(request[SIZES])]
        if not (request[TEAMS] or sized or self._kept):
            message = "Give the team size (--size 4-5) or the number of teams (--teams 10)."
            raise InputError(say(message))
        asked = request[TEAMS] or (None if sized else len(self._kept))
        counts = range(max(1, -(-people // (most or people or 1))), people // least + 1)
        if counts and (asked is None or asked in counts):
            return [asked] if asked else counts
        if asked and asked > people:
            raise impossible(
                say("{people} people cannot fill {teams} teams", people=people, teams=asked)
            )
        teams = asked or max(1, (2 * people + least - 1) // (2 * least))
        sizes = dict.fromkeys(str(max(1, size)) for size in (people // teams, -(-people // teams)))
        raise impossible(
            say(
                "{size}, and {people} people do not divide that way. Try --size {sizes}",
                size=describe_size(self._problem.size),
                people=people,
                sizes="-".join(sizes),
            )
        )

    def _with_room_for_pins(self, counts: Sequence[int]) -> Sequence[int]:
        """A team that exists among some number of teams also exists among more."""

        def places(count: int) -> list[Place]:
            return named_places(self._request, next(self._names(count)))

        if not self._pinned:
            return counts
        if error := lost_pin(self._request, places(counts[-1])):
            raise error
        first = bisect_left(counts, True, key=lambda c: not lost_pin(self._request, places(c)))
        if first:
            self.limiting_rules.append(_lost_pins(self._request, places(counts[first - 1]))[0])
        return counts[first:]

    def _names(self, count: int) -> Iterator[list[str]]:
        """Yield the names for each choice of earlier teams to go on, the fullest first."""
        pinned = [name for name in self._kept if alias(name) in self._pinned][:count]
        others = sorted(self._kept.keys() - pinned, key=lambda n: (-len(self._kept[n]), n))
        for more in combinations(others, min(count - len(pinned), len(others))):
            going_on = {*pinned, *more}
            names = [name for name in self._kept if name in going_on]
            yield [*names, *islice(new_names(list(self._kept)), count - len(names))]

    def _sized(self, count: int) -> Problem:
        people = len(self._request.people)
        sizes = self._request[SIZES] or (people // count, -(-people // count))
        return replace(self._problem, size=(min(sizes), max(sizes)))

    def _sketch(self, count: int) -> Cohort:
        """Return a cohort without names, which is enough for counting."""
        if self._request[SIZES]:  # There is only one count to try.
            return next(self.cohorts(count))
        one = make_cohort(self._request, [Place(among=count)], [self._sized(count)])
        return replace(one, open_teams=count)

    def cohorts(self, count: int) -> Iterator[Cohort]:
        """The teams have the given sizes in turn, but a kept team may have any of them."""
        problems, sizes = [self._sized(count)] * count, self._request[SIZES]
        if sizes and not self._kept:
            exact = {size: replace(self._problem, size=(size, size)) for size in sizes}
            problems = [exact[size] for size in sizes]
        for names in self._names(count):
            yield make_cohort(self._request, named_places(self._request, names), problems)


def _on_projects(request: Request) -> Cohort:
    projects: Sequence[Project] = request[PROJECTS]
    names, owners, problems, optional = list[str](), list[int](), list[Problem](), set[int]()
    for at, (project, kept) in enumerate(zip(projects, _kept_by_project(request), strict=True)):
        problem = _narrowed(project_problem(request, project), request[SIZES])
        teams = min(project.teams, len(request.people) // problem.size[0] + 1)
        usual = project_team_names(
            project.name, project.teams if project.teams < 3 else max(2, teams)
        )
        own = list({fold(name): name for name in [*kept, *usual]}.values())[:teams]
        optional.update(range(len(names) + project.required, len(names) + teams))
        names, owners, problems = names + own, owners + [at] * teams, problems + [problem] * teams
    if 2 * request.roster.count_known(project.name for project in projects) > len(request.people):
        request.warn(say("The projects have the names of people. Is --projects the right file?"))
    if not names:
        raise impossible(say("no project has any seats"))
    places = named_places(request, names, owners)
    if error := lost_pin(request, places):
        raise error
    cohort = make_cohort(request, places, problems)
    count = len(request[SIZES]) or request[TEAMS]
    cohort = replace(cohort, optional=frozenset(optional), open_teams=count)
    checks = (_obstacle, _seat_conflict) if request[SIZES] else (_seat_conflict, _obstacle)
    if conflict := next(filter(None, (check(cohort) for check in checks)), None):
        raise impossible(conflict)
    request.notes += _ranks_before_lists(cohort)
    return cohort


def _ranks_before_lists(cohort: Cohort) -> list[str]:
    for level in cohort.order:
        if Listed.measure in level.members:
            break
        if {Rank.measure, Worst.measure}.intersection(level.members):
            message = (
                "Someone who is off their list has no rank, so this order puts people off their "
                "lists. To prevent that, put listed before {name} in --priority."
            )
            return [say(message, name=level.name)]
    return []


def _narrowed(problem: Problem, sizes: Sequence[int]) -> Problem:
    """Leave a project only the span of the given sizes that it allows, to shorten the search."""
    allowed = [size for size in sizes if problem.size[0] <= size <= problem.largest]
    return replace(problem, size=(min(allowed), max(allowed))) if allowed else problem


def project_problem(request: Request, project: Task) -> Problem:
    try:
        return request.problem_for(project)
    except InputError as error:
        raise InputError(titled(project.name, error)) from None


def project_of(request: Request, team: str, stated: str | None) -> int:
    """Return the project that a given team is on: the one `stated`, or that it is named after."""
    numbers = request.once(_project_numbers)
    project = project_named(team, numbers) if stated is None else numbers.get(fold(stated))
    if project is None:
        message = (
            '"{team}" is on none of the projects ({projects}). '
            'Name it after its project, or give the table of teams a column "project".'
        )
        names = listing([project.name for project in request[PROJECTS]], 4)
        raise InputError(say(message, team=team, projects=names))
    return project


def _project_numbers(request: Request) -> dict[str, int]:
    return {fold(project.name): at for at, project in enumerate(request[PROJECTS])}


def _kept_by_project(request: Request) -> list[list[str]]:
    """The members of a team whose project is gone all move, unless no team has a project."""
    kept: list[list[str]] = [[] for _ in request[PROJECTS]]
    for keep in of_kind(request.rules, Keep):
        errors = []
        for name in sorted(keep.teams, key=lambda name: -len(keep.teams[name])):
            try:
                kept[project_of(request, name, keep.projects.get(name))].append(name)
            except InputError as error:
                errors.append(error)
        if errors and not any(kept):
            raise errors[0]
    return kept


def _seat_conflict(cohort: Cohort) -> str | None:
    people, (below, above) = len(cohort.people), Seats(cohort).nearest()
    if below == people:
        return None
    count = cohort.open_teams
    teams = say_count("{count} team", "{count} teams", count) if count else say("the projects")
    values = {"teams": teams, "people": people}
    if below is not None and above is not None:
        message = (
            "{teams} can seat {below} or {above} people, but not {people}: that is {over} "
            "too many or {under} too few. Widen a size"
        )
        return say(
            message, below=below, above=above, over=people - below, under=above - people, **values
        )
    if below is not None:
        return say_count(
            "{teams} can seat {seats} of the {people} people, so {count} more seat is needed",
            "{teams} can seat {seats} of the {people} people, so {count} more seats are needed",
            people - below,
            seats=below,
            **values,
        )
    sizes = [(at in cohort.optional, problem.size[0]) for at, problem in enumerate(cohort.problems)]
    required = len(sizes) - len(cohort.optional)
    if count and not required <= count <= len(sizes):
        message = "the projects allow {least} to {most} teams, not {count}"
        return say(message, least=max(1, required), most=len(sizes), count=count)
    least = sum(size for _, size in sorted(sizes)[: count or required])
    message = "{teams} must have at least {seats} people, which is {short} more than the {people}"
    return say(message, seats=least, short=least - people, **values)


def _staffing(request: Request) -> Cohort:
    """A pin is a rule of its task alone, because the person may be on other teams too."""
    names, roster = [task.name for task in request.tasks], request.roster
    places = [Place(n, aliases=keys) for n, keys in zip(names, aliases(names), strict=True)]
    if error := lost_pin(request, places):
        raise error
    for rule in (rule for rule in request.rules if rule.measure != HARD):
        raise Halt(NoEncoding(rule, roster))  # A task is staffed by all its rules, or not at all.
    pins = of_kind(request.rules, Pin)
    problems = [
        request.problem_for(task, [Include(pin.person) for pin in pins if pin.key in place.aliases])
        for task, place in zip(request.tasks, places, strict=True)
    ]
    cohort = make_cohort(request, places, problems)
    if both := request.excluded.intersection(cohort.included):
        rules = [rule(min(both)).describe(roster) for rule in (Include, Exclude)]
        raise NoTeamError(say("No team is possible: {rules}.", rules=say("; ").join(rules)), True)
    return replace(
        cohort,
        rules=[rule for rule in cohort.rules if type(rule) is not Pin],
        everyone=False,
        optional=frozenset(at for at, problem in enumerate(problems) if not problem.included),
        most_teams=min(request[MAX_TEAMS], len(names)),
    )
