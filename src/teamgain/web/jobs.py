"""What the server holds, and solves in the background, so that it stays responsive."""

import hashlib
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import teamgain
from teamgain.api.board import Board
from teamgain.api.inputs import as_roster, as_run
from teamgain.api.work import around_edits, options_of_work, tasks_of
from teamgain.errors import InputError, NoTeamError
from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.model.options.methods import TIME_LIMIT
from teamgain.model.options.standard import ALTERNATIVES, LESSONS, SEARCH, SECONDS, TEACH, WHY
from teamgain.model.progress import Progress
from teamgain.model.roster import Roster
from teamgain.model.task import Task
from teamgain.read.flags import READING
from teamgain.read.source import Source
from teamgain.report.formats.json import dumps
from teamgain.request.project_file import Work, with_files
from teamgain.request.validation import clean, validate
from teamgain.text.language import current_language, language, say
from teamgain.web.memory import Recent, Refusal
from teamgain.web.schema import MOST_SECONDS, JobRequest, PageWork, RosterRequest
from teamgain.web.views import View, found_view

MOST_AT_ONCE, SECONDS_TO_STOP = 2, 60
Outcome = Result | Teams | Tradeoff
_NO_RULES = {option.name for option in (*SEARCH, LESSONS, TEACH)}


@dataclass(eq=False)
class Job:
    """`rules` stands for all that the job's proofs rest on, where the page may use them.

    `view` gives the page its result.
    """

    rules: str | None = None
    view: Callable[[Any], View] = found_view
    lang: str = field(default_factory=current_language)
    result: Outcome | None = None
    error: str | None = None
    progress: Progress | None = None
    cancel: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)


class Workspace:
    def __init__(self) -> None:
        self.files: Recent[Source] = Recent(32)
        self.jobs: Recent[Job] = Recent(100)
        self._rosters: Recent[Roster] = Recent(4)
        self._boards: Recent[Board] = Recent(4)
        self._running: set[Job] = set()
        self._places = threading.Semaphore(MOST_AT_ONCE)

    def hold(self, file: Source) -> str:
        """The id comes from the content, so a page can give its files to a restarted server."""
        digest = hashlib.blake2b(ascii(file.name).encode() + file.data, digest_size=16)
        return self.files.put(file, digest.hexdigest())

    def roster(self, request: RosterRequest | Work) -> Roster:
        """Read a roster by `read` alone, whatever the rules say about its columns."""
        source = self.files.get(request.roster)
        key = dumps([request.roster, current_language(), request.read], one_line=True)
        return self._rosters.made(
            key,
            lambda: as_roster(
                source, validate("inspect", with_files(request.read, self.files.get))
            ),
        )

    def arguments(self, work: Work) -> tuple[Source, dict[str, Any]]:
        """Return the roster's file and all options, which the library reads as for a command."""
        rules = _checked(work.job, options_of_work(work, self.files.get))
        reading = with_files(work.read, self.files.get)
        validate("inspect", reading)
        return self.files.get(work.roster), reading | rules

    def board(self, work: Work) -> Board:
        key = dumps([_rules_of(work), current_language(), work.rules], one_line=True)
        return self._boards.made(
            key, lambda: Board(work.job, *self.arguments(work), tasks_of(work))
        )

    def judge(self, work: PageWork) -> Result | Teams:
        """Judge the teams, and add what their search proved if nothing has changed since."""
        judged, job = self.board(work).judge(work.teams), self.jobs.find(work.search or "")
        found = job.result if job and job.rules == _rules_of(work) else None
        if job is None or not isinstance(found, Result | Teams) or _seats(found) != _seats(judged):
            return judged
        proofs = ["bound", "status", "method", "seconds"]
        if isinstance(found, Teams):
            proofs += ["measures", "gain_bound"]
            proofs += ["notes"] * (job.lang == current_language())
        else:
            proofs += ["alternatives", "why"]
        return replace(judged, **{name: getattr(found, name) for name in proofs})

    def start(self, request: JobRequest) -> str:
        options = _checked(request.kind, with_files(request.options(), self.files.get))
        source, reading = self.files.get(request.roster), with_files(request.read, self.files.get)
        validate("inspect", reading)
        options |= reading
        as_roster(source, validate(request.kind, options))  # A refused file starts no job.
        tasks = [Task(task.name, task.need, task.size) for task in request.tasks]
        if request.kind == "score":
            options |= {"team": request.team, "teams": request.teams, "tasks": tasks or None}
        elif request.kind == "staff":
            options["tasks"] = tasks
        return self._solve(Job(), request.kind, source, options)

    def search(self, work: PageWork, again: bool, repair: bool) -> tuple[str, float]:
        """Search afresh, or around the edits. Return the job's id and its time limit."""
        (source, options), request = self.arguments(work), self.board(work).request
        options = around_edits(work, request, options, repair) if again else options
        if work.job == "staff":
            options["tasks"] = tasks_of(work)
        if work.job == "split":  # The page shows the teams first, and then asks for these.
            options |= {ALTERNATIVES.name: None, WHY.name: None}
        # This takes little time. More would go on ties that the fewest moves leave open.
        keeps_seats = again and work.job == "split"
        usual = min(TIME_LIMIT, 2 + len(request.roster) // 1000) if keeps_seats else TIME_LIMIT
        seconds = clean(SECONDS, options.setdefault(SECONDS.name, usual))
        # What is proved around the edits is no proof about the rules alone.
        job = Job(None if keeps_seats or (again and work.pinned) else _rules_of(work))
        return self._solve(job, work.job, source, options), float(seconds)

    def split(self, work: PageWork) -> Teams:
        teams = self.judge(work)
        if work.job != "split" or not isinstance(teams, Teams):
            raise InputError(say("Only a split has other splits to compare."))
        return teams

    def compare(self, teams: Teams, view: Callable[[Teams], View], **asked: Any) -> str:
        """Start the search for the `alternatives` to the teams on the board, or for a `why`."""
        from teamgain.api.trade_offs import beside

        job = Job(view=view)
        request = teams._request.varied(**{ALTERNATIVES.name: 0, WHY.name: []} | asked)
        return self._start(job, lambda: beside(teams, request, as_run(request, None, job.cancel)))

    def _solve(self, job: Job, kind: str, roster: Source, options: dict[str, Any]) -> str:
        if kind != "score":
            options |= {"cancel": job.cancel, "progress": lambda p: setattr(job, "progress", p)}
        function: Callable[..., Outcome] = getattr(teamgain, kind)
        return self._start(job, lambda: function(roster, **options))

    def _start(self, job: Job, call: Callable[[], Outcome]) -> str:
        # A search that was just stopped needs a moment to end, and the page does not wait for it.
        stopping = any(other.cancel.is_set() for other in self._running.copy())
        if not self._places.acquire(timeout=SECONDS_TO_STOP if stopping else 0):
            raise Refusal(
                429, say("Other searches are still running. Wait for them, or stop them.")
            )
        self._running.add(job)
        threading.Thread(target=self._work, args=(job, call), daemon=True).start()
        return self.jobs.put(job)

    def _work(self, job: Job, call: Callable[[], Outcome]) -> None:
        with language(job.lang):
            try:
                job.result = call()
            except (InputError, NoTeamError) as error:
                job.error = str(error)
            except Exception as error:
                # The text of the error could quote the roster, so it goes to no log.
                job.error = say("Something went wrong ({kind}).", kind=type(error).__name__)
            finally:
                self._places.release()
                self._running.remove(job)
                job.ended.set()


def _checked(job: str, options: Mapping[str, Any]) -> dict[str, Any]:
    values = validate(job, options)
    if values.get(SECONDS.name, 0) > MOST_SECONDS:
        raise InputError(say("A search on the page takes at most {most} s.", most=MOST_SECONDS))
    if misplaced := [option.name for option in READING if option.name in values]:
        raise InputError(say('"{name}" belongs under "read".', name=misplaced[0]))
    return dict(options)


def _rules_of(work: Work) -> str:
    rules = sorted(each for each in with_files(work.rules, str).items() if each[0] not in _NO_RULES)
    tasks = [task.model_dump() for task in work.tasks]
    return dumps([work.job, work.roster, work.read, rules, tasks], one_line=True)


def _seats(result: Result | Teams) -> object:
    teams = result.teams if isinstance(result, Teams) else [result]
    return [(team.name, team._people) for team in teams]
