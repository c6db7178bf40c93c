"""One self-contained page that prints a team to a sheet, and the tables that notebooks show."""

from functools import cache, singledispatch
from typing import TYPE_CHECKING

from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.report import network
from teamgain.report.formats import tables
from teamgain.report.formats.text import tradeoff_notes
from teamgain.report.grid import skill_grid
from teamgain.report.words import trade_offs, wording
from teamgain.report.words.scorecard import broken_rules, not_met, scorecard
from teamgain.text.language import current_language, listing, say
from teamgain.text.numbers import plain, show
from teamgain.text.strings import printable

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def _templates() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    def finish(value: object) -> object:
        return printable(value) if type(value) is str else value

    environment = Environment(
        loader=PackageLoader("teamgain.report.formats"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=finish,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        say=say,
        show=show,
        listing=listing,
        wording=wording,
        trade_offs=trade_offs,
        skill_grid=skill_grid,
        plan_rows=_plan,
        network=network,
    )
    return environment


def _plan(team: Result) -> list[tuple[str, str, list[str], list[str]]]:
    """Return each member with their gain, and what they learn and teach."""
    needed = {need.name for need in team._problem.needs}
    gains = (show(plain(gain)) for gain in team._problem.gains(team._people))
    lessons = tables.plan_by_member(team, team.team, needed)
    return [(name, gain, *both) for name, gain, both in zip(team.team, gains, lessons, strict=True)]


def render(template: str, **values: object) -> str:
    return _templates().get_template(template).render(lang=current_language(), **values)


@singledispatch
def as_html(result: Result | Teams | Tradeoff) -> str:
    return render("team.html", result=result)


@as_html.register
def _(result: Teams) -> str:
    card = scorecard(result) if tables.has_scorecard(result) else []
    teams = tables.teams_in(result)
    faults = {"broken": broken_rules(result), "unmet": not_met(result)}
    return render("teams.html", result=result, teams=teams, card=card, **faults)


@as_html.register
def _(result: Tradeoff) -> str:
    rows = list(tables.size_rows(result))
    return render("tradeoff.html", rows=rows, notes=tradeoff_notes(result))


@singledispatch
def as_fragment(result: object) -> str:
    """Return the table that a notebook shows."""
    raise TypeError(type(result))


@as_fragment.register
def _(result: Result) -> str:
    rows: list[list[object]] = [[say("Member"), say("Gain"), say("Teaches"), say("Learns")]]
    rows += [[p.name, show(p.gain), p.teaches, p.learns] for p in wording.parts_in_plan(result)]
    return render("table.html", caption=wording.headline(result), rows=rows)


@as_fragment.register
def _(result: Teams) -> str:
    rows: list[list[object]] = [[say("Team"), say("Score"), say("Members"), say("Not met")]]
    rows += [
        [wording.title(t), show(t.score), listing(t.team, 20), say("; ").join(t.unmet)]
        for t in result.teams
    ]
    teams = render("table.html", caption=wording.headline(result), rows=rows)
    return teams + render("trade_offs.html", result=result).strip()


@as_fragment.register
def _(result: Tradeoff) -> str:
    rows = list(tables.size_rows(result))
    return render("table.html", caption=say("The best team of each size"), rows=rows)
