"""One self-contained page that prints a team to a sheet, and the tables that notebooks show."""

from functools import cache, singledispatch
from typing import TYPE_CHECKING

from teamgain.model.numbers import show
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.model.text import printable
from teamgain.report import tables, wording
from teamgain.report.grid import skill_grid
from teamgain.report.text import tradeoff_notes
from teamgain.text.language import current_language, listing, say

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def _templates() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined

    def finish(value: object) -> object:
        return printable(value) if type(value) is str else value

    environment = Environment(
        loader=PackageLoader("teamgain.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=finish,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        say=say, show=show, listing=listing, wording=wording, skill_grid=skill_grid
    )
    return environment


def render(template: str, **values: object) -> str:
    return _templates().get_template(template).render(lang=current_language(), **values)


@singledispatch
def as_html(result: Result | Teams | Tradeoff) -> str:
    several = type(result) is Teams
    return render("report.html", result=result, teams=tables.teams_in(result), several=several)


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
    rows += [
        [m.name, show(m.gain), m.teaches, wording.lessons(result, m, 6)] for m in result.members
    ]
    return render("table.html", caption=wording.headline(result), rows=rows)


@as_fragment.register
def _(result: Teams) -> str:
    rows: list[list[object]] = [[say("Team"), say("Score"), say("Members"), say("Not met")]]
    rows += [[t.name, show(t.score), listing(t.team, 20), "; ".join(t.unmet)] for t in result.teams]
    return render("table.html", caption=wording.headline(result), rows=rows)


@as_fragment.register
def _(result: Tradeoff) -> str:
    rows = list(tables.size_rows(result))
    return render("table.html", caption=say("The best team of each size"), rows=rows)
