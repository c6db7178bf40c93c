"""Solves in the background, so that the server stays responsive."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import teamgain
from teamgain.errors import InputError, NoTeamError
from teamgain.model.progress import Progress
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.model.roster import Roster
from teamgain.model.task import Task
from teamgain.read.roster import read_roster
from teamgain.read.source import Source
from teamgain.text.language import language, say
from teamgain.web.memory import Recent, Refusal
from teamgain.web.schema import JobRequest, RosterRequest

MOST_AT_ONCE = 2
Outcome = Result | Teams | Tradeoff


@dataclass
class Job:
    result: Outcome | None = None
    error: str | None = None
    progress: Progress | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)


class Workshop:
    def __init__(self) -> None:
        self.files: Recent[Source] = Recent(16)
        self.jobs: Recent[Job] = Recent(100)
        self._rosters: Recent[Roster] = Recent(4)
        self._places = threading.Semaphore(MOST_AT_ONCE)

    def roster(self, request: RosterRequest) -> Roster:
        source = self.files.get(request.roster)
        key = request.roster + request.lang + request.read.model_dump_json()
        roster = self._rosters.find(key)
        if roster is None:
            roster = read_roster(source, **request.read.model_dump())
            self._rosters.put(roster, key)
        return roster

    def start(self, request: JobRequest) -> str:
        job = Job()
        call = self._call(request, job)
        if not self._places.acquire(timeout=0.5):
            raise Refusal(
                429, say("Other searches are still running. Wait for them, or stop them.")
            )
        threading.Thread(target=self._work, args=(job, call, request.lang), daemon=True).start()
        return self.jobs.put(job)

    def _work(self, job: Job, call: Callable[[], Outcome], lang: str) -> None:
        with language(lang):
            try:
                job.result = call()
            except (InputError, NoTeamError) as error:
                job.error = str(error)
            except Exception as error:
                # The text of the error could quote the roster, so it goes to no log.
                job.error = say("Something went wrong ({kind}).", kind=type(error).__name__)
            finally:
                self._places.release()
                job.ended.set()

    def _call(self, request: JobRequest, job: Job) -> Callable[[], Outcome]:
        roster, rules = self.roster(request), self._with_files(request.rules.model_dump(), "ties")
        tasks = [Task(task.name, task.need, task.size) for task in request.tasks]
        if request.kind == "score":
            rules |= {"team": request.team, "teams": request.teams, "tasks": tasks or None}
        else:
            rules |= {"time_limit": request.time_limit, "seed": request.seed, "cancel": job.cancel}
            rules["progress"] = lambda progress: setattr(job, "progress", progress)
        if request.kind == "form":
            rules |= {"alternatives": request.alternatives, "why": request.why}
        elif request.kind == "split":
            rules |= self._with_files(request.split.model_dump(), "keep", "avoid") | {
                "pin": request.pin
            }
        elif request.kind == "staff":
            rules |= {"tasks": tasks, "max_teams": request.max_teams, "pin": request.pin}
        function: Callable[..., Outcome] = getattr(teamgain, request.kind)
        return lambda: function(roster, **rules)

    def _with_files(self, options: dict[str, Any], *keys: str) -> dict[str, Any]:
        return options | {
            key: self.files.get(options[key]).data if options[key] else None for key in keys
        }
