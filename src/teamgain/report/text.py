"""Results as the command prints them."""

from teamgain.model.numbers import show
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.report import wording
from teamgain.report.columns import aligned, paragraphs
from teamgain.text.language import listing, say

MOST_MEMBERS, MOST_NEEDS, MOST_LESSONS, MOST_TEAMS = 25, 30, 3, 60
# Up to this many people, several teams are shown with their learning plans.
MOST_PEOPLE_IN_FULL = 40


def as_text(result: object) -> str:
    if isinstance(result, Teams):
        return _teams(result)
    if isinstance(result, Tradeoff):
        return _tradeoff(result)
    assert isinstance(result, Result)
    compared = [wording.comparison(other, result) for other in result.alternatives]
    return paragraphs(
        [wording.headline(result), "  " + listing(result.team, 2 * MOST_MEMBERS), *_unmet(result)],
        _titled(say("Who covers the task"), _coverage(result)),
        _titled(_plan_title(), _plan(result)),
        _titled(
            say("The next best teams"), [f"  {i}. {text}" for i, text in enumerate(compared, 2)]
        ),
        [wording.comparison(other, result) for other in result.why],
        [wording.arithmetic(result), *wording.remarks(result)],
    )


def _titled(title: str, lines: list[str]) -> list[str]:
    return [title, *lines] if lines else []


def _plan_title() -> str:
    return say("What each member can learn, and from whom (* is needed)")


def _unmet(result: Result) -> list[str]:
    return ["  ! " + say("Not met: {rule}", rule=rule) for rule in result.unmet]


def _rest(count: int) -> list[str]:
    return (
        ["  " + say("… and {count} more. Use -o FILE to get them all.", count=count)]
        if count > 0
        else []
    )


def _coverage(result: Result) -> list[str]:
    rows = [(need, wording.holders(names)) for need, names in result.coverage.items()]
    return aligned(rows[:MOST_NEEDS]) + _rest(len(rows) - MOST_NEEDS)


def _plan(result: Result) -> list[str]:
    rows = [
        (
            member.name,
            show(member.gain),
            show(member.teaches),
            wording.lessons(result, member, MOST_LESSONS),
        )
        for member in result.members[:MOST_MEMBERS]
    ]
    header = (say("Member"), say("Gain"), say("Teaches"), say("Learns"))
    return aligned([header, *rows], (1, 2)) + _rest(len(result.team) - MOST_MEMBERS)


def _teams(result: Teams) -> str:
    if sum(len(team.team) for team in result.teams) <= MOST_PEOPLE_IN_FULL:
        body = [[_plan_title()]] + [
            [
                say("{what}: score {score}", what=team.name, score=show(team.score)),
                *_unmet(team),
                *_plan(team),
                *_sole_holders(team),
            ]
            for team in result.teams
        ]
    else:
        shown = result.teams[:MOST_TEAMS]
        rows = [(str(t.name), show(t.gain), show(t.score), listing(t.team, 12)) for t in shown]
        header = (say("Team"), say("Gain"), say("Score"), say("Members"))
        unmet = [f"  ! {t.name}: " + say("; ").join(t.unmet) for t in result.teams if t.unmet]
        body = [
            aligned([header, *rows], (1, 2)) + _rest(len(result.teams) - MOST_TEAMS),
            _titled(say("Not met"), unmet[:MOST_TEAMS] + _rest(len(unmet) - MOST_TEAMS)),
        ]
    return paragraphs(
        [wording.headline(result)], *body, [wording.arithmetic(result), *wording.remarks(result)]
    )


def _sole_holders(result: Result) -> list[str]:
    sole = [f"{need} ({name})" for need, name in result.sole_holders.items()]
    return ["  " + say("Only one member has: {skills}", skills=listing(sole))] if sole else []


def _tradeoff(result: Tradeoff) -> str:
    rows = [
        [say("Size"), say("Gain"), say("Cost"), say("Score"), say("Wins when λ is"), say("Members")]
    ]
    for option in result.sizes:
        if team := option.result:
            doubt = "" if team.status == "optimal" else f" ({wording.verdict(team)})"
            numbers = map(show, (option.size, team.gain, team.cost, team.score))
            rows.append([*numbers, wording.wins(option), listing(team.team, 6) + doubt])
        else:
            rows.append([str(option.size), "–", "–", "–", "–", str(option.reason)])
    return paragraphs(
        [say("The best team of each size")], aligned(rows, (0, 1, 2, 3)), tradeoff_notes(result)
    )


def tradeoff_notes(result: Tradeoff) -> list[str]:
    teams = [option.result for option in result.sizes if option.result]
    problem = teams[0]._problem
    notes = [
        say(
            "Scores are for λ = {lam}. A higher λ makes each pair cost more, so smaller teams win.",
            lam=show(problem.lam),
        )
    ]
    if problem.ties:
        notes.append(say("With ties, another λ may also change who is best within one size."))
    if all(team.status == "optimal" for team in teams):
        notes.append(say("Each team is proved best for its size."))
    return notes
