"""Many tasks, each on its own, with results that survive a kill."""

import hashlib
import json
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from teamgain.api.inputs import as_problem, as_run, as_tasks
from teamgain.api.one import checked_method
from teamgain.errors import InputError, NoTeamError, SystemFault
from teamgain.model.problem import Problem
from teamgain.model.request import Task, for_task
from teamgain.model.roster import Roster
from teamgain.report.files import write_error
from teamgain.report.json import FORMAT, dumps
from teamgain.solve.one import form_team
from teamgain.study.workers import each_outcome
from teamgain.text.language import say

_LINE_START = b'{"task": '


@dataclass(frozen=True)
class Settings:
    """What all tasks share. `inputs` is a fingerprint of it and of the tasks."""

    base: Problem
    need: Any
    learn: Any
    method: str
    time_limit: float
    seed: int
    inputs: str

    def problem(self, task: Task) -> Problem:
        return for_task(self.base, task, self.need, {"learn": self.learn})


Plan = tuple[Settings, list[Task]]


def plan_batch(
    roster: Roster, tasks: Any, method: str, time_limit: float, seed: int, rules: Any
) -> Plan:
    """Check everything now, so that no bad task stops a batch halfway."""
    need, learn = rules.pop("need", ()), rules.pop("learn", "all")
    base, listed, method = as_problem(roster, (), rules), as_tasks(tasks), checked_method(method)
    as_run(time_limit, seed, None, None, None)
    inputs = _fingerprint(
        base, [(t.name, t.need, t.size) for t in listed], need, learn, method, time_limit, seed
    )
    settings = Settings(base, need, learn, method, time_limit, seed, inputs)
    for task in listed:
        try:
            settings.problem(task)
        except InputError as error:
            raise InputError(f"{task.name}: {error}") from None
    return settings, listed


def _fingerprint(base: Problem, *settings: object) -> str:
    """Hash what the inputs mean, not their bytes: a file that is saved again still resumes."""
    roster, digest = base.roster, hashlib.sha256()
    rows = [row for rule in base.rules for row in rule.rows(roster)]
    facts = [
        (roster.names, roster.skills, sorted(roster.none_level.items())),
        sorted((person, sorted(wish)) for person, wish in roster.wishes.items()),
        (str(base.lam), base.size, sorted((skill, str(w)) for skill, w in base.weights.items())),
        [(row.people.tolist(), row.amounts.tolist(), row.least) for row in rows],
        base.ties.scale if base.ties else None,
        settings,
    ]
    digest.update(json.dumps(facts).encode())
    for array in (
        roster.holdings.start,
        roster.holdings.skill,
        roster.holdings.level,
        *([base.ties.table] if base.ties else []),
    ):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]


def solve_task(settings: Settings, task: Task) -> tuple[str, bytes]:
    """Return the task's status and its line."""
    run = as_run(settings.time_limit, settings.seed, 1, None, None)
    try:
        row = form_team(settings.problem(task), settings.method, run).to_dict()
    except NoTeamError as error:
        row = {
            "format": FORMAT,
            "team": [],
            **dict.fromkeys(("score", "gain", "cost", "bound")),
            "feasible": False,
            "status": "infeasible" if error.proved else "unknown",
            "method": settings.method,
            "seconds": round(run.seconds, 6),
            "members": [],
            "reason": str(error),
        }
    line = dumps({"task": task.name, "inputs": settings.inputs, **row}, one_line=True)
    return row["status"], line.encode() + b"\n"


def run_batch(
    plan: Plan,
    path: Path,
    workers: int | None,
    scheduler: str | None,
    advance: Callable[[int, int], None],
) -> Counter[str]:
    """Append a line to `path` for each task that it lacks. Return the count of each status."""
    settings, tasks = plan
    try:
        with path.open("a+b") as file:
            _lock(file, path)
            done = _finished(file, path, settings.inputs)
            counts = Counter(done.values())
            left = [task for task in tasks if task.name not in done]
            outcomes = each_outcome(
                solve_task, settings, left, workers, scheduler, [settings.method]
            )
            with closing(outcomes):
                for status, line in outcomes if left else ():
                    file.write(line)
                    file.flush()
                    counts[status] += 1
                    advance(counts.total(), len(tasks))
            return counts
    except SystemFault:
        raise
    except OSError as error:
        raise write_error(path, error) from None


def _lock(file: BinaryIO, path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            message = "Another batch is writing {file}. Wait for it to end."
            raise InputError(say(message, file=path)) from None


def _finished(file: BinaryIO, path: Path, inputs: str) -> dict[str, str]:
    """Return the status of each task in the file, and drop a last line that a kill cut short."""
    file.seek(0)
    done, whole_lines = {}, 0
    for number, line in enumerate(file, 1):
        if not line.endswith(b"\n") and line[: len(_LINE_START)] == _LINE_START[: len(line)]:
            break
        try:
            row = json.loads(line)
            done[row["task"]], theirs = row["status"], row["inputs"]
        except (ValueError, KeyError, TypeError):
            message = "{file}, row {row}: this is not a batch result. Choose another name."
            raise InputError(say(message, file=path, row=number)) from None
        if theirs != inputs:
            message = (
                "{file} cannot be resumed: the roster, tasks or options have changed. "
                "Choose another name, or delete it."
            )
            raise InputError(say(message, file=path))
        whole_lines += len(line)
    file.truncate(whole_lines)
    return done
