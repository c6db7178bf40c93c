"""A table of tasks: a name, the skills needed, and perhaps a size."""

from typing import Any

from teamgain.model.task import Project, Task
from teamgain.read.files import from_first_sheet
from teamgain.read.inputs.projects import ProjectBook
from teamgain.read.inputs.task_columns import task_roles
from teamgain.read.inputs.task_rows import TaskRows
from teamgain.read.source import in_file
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Table
from teamgain.text.language import say


def read_tasks(source: Any) -> list[Task]:
    return from_first_sheet(source, _tasks)


def read_projects(source: Any) -> list[Project]:
    """Return the projects as the table gives them by itself, with no class to hold it against."""
    return ProjectBook(source).alone()


def _tasks(table: Table) -> list[Task]:
    roles = task_roles(table)
    if not roles["project"] or not roles["skills"]:
        problem = (
            'a task table needs the columns "task" and "skills", and may have "size". '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    sheet = TaskRows(roles)
    names = roles["project"][0].texts
    return sheet.each(names, lambda name, at: Task(name, sheet.need(at), sheet.size(at)))
