"""What requests may hold. A file is only ever the id of an upload, never a path."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from teamgain.model.methods import TIME_LIMIT

MOST_SECONDS = 120
Language = Literal["en", "zh"]
Amount = float | str


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Reading(Strict):
    """The options of `read_roster`."""

    sheet: str | None = None
    encoding: str | None = None
    layout: str | None = None
    name_column: list[str] = []
    skills_column: list[str] = []
    wishes_column: list[str] = []
    alias: dict[str, str] = {}


class RosterRequest(Strict):
    roster: str
    read: Reading = Reading()
    lang: Language = "en"


class Rules(Strict):
    """The rules that all kinds of job share, named as in the library."""

    need: list[str] = []
    lam: Amount = 1.0
    size: str | int | None = None
    include: list[str] = []
    exclude: list[str] = []
    together: list[list[str]] = []
    apart: list[list[str]] = []
    weights: dict[str, Amount] = {}
    learn: Literal["all", "need"] = "all"
    budget: dict[str, Amount] = {}
    ties: str | None = None


class SplitRules(Strict):
    teams: int | str | None = None
    fair: bool = False
    strict: bool = False
    spread: list[str] = []
    same: list[str] = []
    never_alone: dict[str, str] = {}
    keep: str | None = None
    avoid: str | None = None


class Task(Strict):
    name: str
    need: list[str] = []
    size: str | int | None = None


class JobRequest(RosterRequest):
    kind: Literal["form", "tradeoff", "split", "staff", "score"]
    rules: Rules = Rules()
    time_limit: float = Field(TIME_LIMIT, ge=0, le=MOST_SECONDS)
    seed: int = 0
    alternatives: int = 0
    why: list[str] = []
    split: SplitRules = SplitRules()
    tasks: list[Task] = []
    max_teams: int | str = 1
    pin: dict[str, str] = {}
    team: list[str] | None = None
    teams: dict[str, list[str]] | None = None
