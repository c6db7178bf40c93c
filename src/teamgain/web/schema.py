"""What requests may hold. Options pass through by name, and a file is only ever an upload's id."""
# ruff: noqa: RUF012 (pydantic copies a default)

from typing import Any, Literal

from pydantic import Field

from teamgain.model.options.methods import TIME_LIMIT
from teamgain.request.project_file import Strict, TaskEntry, Work

MOST_SECONDS = 120
Language = Literal["en", "zh"]


class RosterRequest(Strict):
    roster: str
    read: dict[str, Any] = {}
    lang: Language = "en"


class JobRequest(RosterRequest):
    """`rules` takes any option of the job. The other keys count for the jobs that have them."""

    kind: Literal["form", "tradeoff", "split", "staff", "score"]
    rules: dict[str, Any] = {}
    time_limit: float = Field(TIME_LIMIT, ge=0, le=MOST_SECONDS)
    seed: int = 0
    alternatives: int = 0
    why: list[str] = []
    split: dict[str, Any] = {}
    tasks: list[TaskEntry] = []
    max_teams: int | str = 1
    pin: dict[str, str] = {}
    team: list[str] | None = None
    teams: dict[str, list[str]] | None = None

    def options(self) -> dict[str, Any]:
        others = {"alternatives": self.alternatives, "why": self.why}
        own = {
            "form": others,
            "split": {**others, **self.split, "pin": self.pin},
            "staff": {"max_teams": self.max_teams, "pin": self.pin},
        }
        search = {"time_limit": self.time_limit, "seed": self.seed}
        return search | own.get(self.kind, {}) | self.rules


class PageWork(Work):
    """`search` is the job that found the teams. Its proofs hold while they and the rules stay."""

    search: str | None = None


class PersonRequest(Strict):
    """About `person` on the team `source` and, if there is a `target`, about going there."""

    work: PageWork
    person: str
    source: int | None = None
    target: int | None = None


class AnswerRequest(Strict):
    """The `flags` of an answer to a doubt, and the options that they follow."""

    read: dict[str, Any]
    rules: dict[str, Any]
    flags: list[str]


class RenewalRequest(Strict):
    """`earlier` is the roster that the names in `work` come from."""

    work: PageWork
    earlier: RosterRequest
