"""Form teams whose members learn the most from each other.

>>> import teamgain
>>> roster = teamgain.Roster({"Ann": ["SQL"], "Bo": ["React"], "Cy": ["SQL", "React"]})
>>> teamgain.form(roster, need=["SQL", "React"], size=2).team
['Ann', 'Bo']
"""

from importlib import import_module
from typing import TYPE_CHECKING

from teamgain.evaluate.views import Printable

__version__ = "0.1.0"

if TYPE_CHECKING:
    from teamgain.api.given import score
    from teamgain.api.one import form, tradeoff
    from teamgain.api.several import split, staff
    from teamgain.errors import InputError, NoTeamError
    from teamgain.evaluate.result import Result, Teams, Tradeoff
    from teamgain.model.progress import Progress
    from teamgain.model.roster import Roster
    from teamgain.model.task import Project, Task
    from teamgain.read.roster import read_roster
    from teamgain.report.save import save
    from teamgain.request.rules_file import read_rules

__all__ = [
    "InputError",
    "NoTeamError",
    "Progress",
    "Project",
    "Result",
    "Roster",
    "Task",
    "Teams",
    "Tradeoff",
    "form",
    "read_roster",
    "read_rules",
    "save",
    "score",
    "split",
    "staff",
    "tradeoff",
]

# Imported on first use, so that `teamgain --help` loads no NumPy.
_HOMES = {
    "api.given": ("score",),
    "api.one": ("form", "tradeoff"),
    "api.several": ("split", "staff"),
    "errors": ("InputError", "NoTeamError"),
    "model.progress": ("Progress",),
    "model.task": ("Project", "Task"),
    "evaluate.result": ("Result", "Teams", "Tradeoff"),
    "model.roster": ("Roster",),
    "read.roster": ("read_roster",),
    "request.rules_file": ("read_rules",),
    "report.save": ("save",),
}

# A result prints itself, though the model knows no format.
Printable.views.update(
    text=lambda result: import_module("teamgain.report.formats.text").as_text(result),
    json=lambda result: import_module("teamgain.report.formats.json").as_dict(result),
    html=lambda result: import_module("teamgain.report.formats.html").as_fragment(result),
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"teamgain.{home}"), name)
        raise AttributeError(f"module 'teamgain' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
