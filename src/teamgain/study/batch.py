"""Many tasks, each on its own, with results that survive a kill."""

import hashlib
import json
import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from teamgain.api.inputs import make_request
from teamgain.api.one import form_team
from teamgain.errors import InputError, NoTeamError, SystemFault
from teamgain.model.options.objective import for_task
from teamgain.model.options.standard import LEARN, LESSONS, METHOD, NEED, SECONDS, SEED
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.rule import of_kind
from teamgain.model.task import Names, Task
from teamgain.model.ties.costs import MOST_PEOPLE_WITH_HOPS, Ties
from teamgain.model.ties.network import Network
from teamgain.report.files import write_error
from teamgain.report.formats.json import FORMAT, dumps
from teamgain.rules.within import Within
from teamgain.solve.common.run import Run
from teamgain.solve.single.network.distance_table import fetch, is_affordable
from teamgain.study.workers import each_outcome
from teamgain.text.language import say, titled

_LINE_START = b'{"task": '


@dataclass(frozen=True)
class BatchSettings:
    """What all tasks share. `inputs` is a fingerprint of it and of the tasks."""

    base: Problem
    need: Names
    learn: str
    method: str
    time_limit: float
    seed: int
    inputs: str

    def problem(self, task: Task) -> Problem:
        return for_task(self.base, task, self.need, self.learn)


Plan = tuple[BatchSettings, list[Task]]


def plan_batch(roster: Roster, tasks: Any, options: Mapping[str, Any]) -> Plan:
    """Check everything now, so that no bad task stops a batch halfway."""
    request = make_request("batch", roster, options, tasks)
    base, listed = request.objective.with_rules(request.rules), list(request.tasks)
    search = request[LEARN], request[METHOD], float(request[SECONDS]), request[SEED]
    # Files of format 1 hash the needs as they were written: one text, or a list.
    written = [(task.name, task.need, task.size) for task in listed], options.get("need", ())
    settings = BatchSettings(base, request[NEED], *search, _fingerprint(base, *written, *search))
    for task in listed:
        try:
            settings.problem(task)
        except InputError as error:
            raise InputError(titled(task.name, error)) from None
    return settings, listed


def _fingerprint(base: Problem, *settings: object) -> str:
    """Hash what the inputs mean, not their bytes: a file that is saved again still resumes."""
    roster, digest = base.roster, hashlib.sha256()
    rows = [row for rule in base.rules if type(rule) is not Within for row in rule.rows(roster)]
    facts = [
        (roster.names, roster.skills, sorted(roster.none_level.items())),
        sorted((person, sorted(wish)) for person, wish in roster.wishes.items()),
        (str(base.lam), base.size, sorted((skill, str(w)) for skill, w in base.weights.items())),
        [(row.people.tolist(), row.amounts.tolist(), row.least) for row in rows],
        base.ties.scale if base.ties else None,
        settings,
        *(str(rule.limit) for rule in of_kind(base.rules, Within)),
        *(
            []
            if (base.lessons, base.teach) == (LESSONS.shape.default, None)
            else [base.lessons, base.teach]
        ),
    ]
    digest.update(json.dumps(facts).encode())
    for array in (
        roster.holdings.start,
        roster.holdings.skill,
        roster.holdings.level,
        *(_tie_arrays(base.ties, len(roster)) if base.ties else []),
    ):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]


def _tie_arrays(ties: Ties, people: int) -> Sequence[NDArray[Any]]:
    """Up to the most people that format 1 allowed with ties, it hashed the whole table."""
    if isinstance(ties, Network):
        return ties.arrays()
    listed = ties.listed() if people > MOST_PEOPLE_WITH_HOPS else None
    return [ties.among(range(people))] if listed is None else listed[:3]


def solve_task(settings: BatchSettings, task: Task) -> tuple[str, bytes]:
    """Return the task's status and its line."""
    run = Run(settings.time_limit, settings.seed, 1)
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
            _find_distances(settings, left)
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


def _find_distances(settings: BatchSettings, tasks: Sequence[Task]) -> None:
    """What a network knows goes with it to each worker, so they need not all find the same."""
    if network := settings.base.network:
        holders = {n.label: n.people for task in tasks for n in settings.problem(task).needs}
        people, run = (
            np.array(sorted(set().union(*holders.values())), int),
            Run(settings.time_limit),
        )
        if is_affordable(network, people, run.left):
            fetch(network, people, run)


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
