"""A piece of work (roster, reading, rules, teams), and the project file that holds one."""

import base64
import json
from collections.abc import Callable, Mapping
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator

from teamgain.errors import InputError
from teamgain.read.source import Source, in_file, load
from teamgain.request.validation import all_options, validate
from teamgain.text.language import say

FORMAT = 1
# What gives the file that a key stands for.
Files = Callable[[str], Source]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class TaskEntry(Strict):
    """A project of a split, or a task to staff."""

    name: str
    need: list[str] = []
    size: str | int | None = None
    teams: int = 1
    required: bool = False
    code: str = ""
    supervisor: str = ""
    supervisor_capacity: int | None = None
    each: str = ""


class TeamEntry(Strict):
    name: str
    project: str | None = None
    members: list[str] = []


class Handout(Strict):
    show: list[str] = []
    id_column: str | None = None
    id_fields: dict[str, str] = {}  # by export: the field that `id_column` fills
    course: str | None = None
    group_set: str | None = None


class Work(Strict):
    """`read` and `rules` are options by the library's names. A file is a key, and never a path.

    `pinned` are the people whom the user put where they are. `unsettled` are the measures that the
    last search left open, which a search around the edits does not move people for.
    """

    job: Literal["form", "split", "staff"] = "split"
    roster: str
    read: dict[str, Any] = {}
    rules: dict[str, Any] = {}
    tasks: list[TaskEntry] = []
    teams: list[TeamEntry] = []
    pinned: list[str] = []
    unsettled: list[str] = []
    handout: Handout = Handout()

    @field_validator("teams")
    @classmethod
    def _named_apart(cls, teams: list[TeamEntry]) -> list[TeamEntry]:
        if len({team.name for team in teams}) < len(teams):
            raise InputError(say("two teams have the same name"))
        return teams

    def file_keys(self) -> list[str]:
        keys = [self.roster]
        for options in (self.read, self.rules):
            with_files(options, keys.append)
        return list(dict.fromkeys(keys))


def with_files(options: Mapping[str, Any], files: Callable[[str], object]) -> dict[str, Any]:
    """Return the options that have a value, with each file in the place of its key."""
    given = {name: value for name, value in options.items() if value not in (None, "", [], {})}
    for name, value in given.items():
        if name in all_options() and all_options()[name].file:
            several = isinstance(value, list) and all_options()[name].shape.repeats
            given[name] = [files(str(key)) for key in value] if several else files(str(value))
    return given


class _File(Strict):
    name: str
    text: str = ""
    base64: str = ""


class _Document(Work):
    teamgain: Literal["project"]
    format: int
    files: dict[str, _File]


def read_project_file(given: Any) -> tuple[Work, dict[str, Source]]:
    """Return the work in a project file, and the files that it holds by their keys."""
    source = load(given)
    try:
        document = _Document.model_validate(_versioned(source.data))
        files = {
            key: Source(file.name, base64.b64decode(file.base64, None, True) + file.text.encode())
            for key, file in document.files.items()
        }
        work = Work(**{name: getattr(document, name) for name in Work.model_fields})
        # Only the names are checked: a wrong value is mended on the page, or by a flag.
        validate(work.job, dict.fromkeys([*work.read, *work.rules]))
        if lost := [key for key in work.file_keys() if key not in files]:
            raise InputError(say('it does not hold the file "{key}".', key=lost[0]))
    except ValidationError as error:
        raise _damaged(source, ".".join(map(str, error.errors()[0]["loc"]))) from None
    except InputError as error:
        raise in_file(source.name, str(error)) from None
    except ValueError:  # It is not base64, or not Unicode.
        raise _damaged(source, "files") from None
    return work, files


def _versioned(data: bytes) -> dict[str, Any]:
    try:
        document = json.loads(data)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict) or document.get("teamgain") != "project":
        raise InputError(say("this is no project file, or not a whole one. Use another copy."))
    if document.get("format") != FORMAT:
        message = "it has format {found}, and this teamgain reads format {known}. Update teamgain."
        raise InputError(say(message, found=document.get("format"), known=FORMAT))
    return document


def _damaged(source: Source, part: str) -> InputError:
    return in_file(source.name, say('"{part}" is damaged. Use another copy.', part=part))
