"""The option that says how a table of projects is read."""

from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, TEXTS_OR_TABLE, Option
from teamgain.text.language import later

PROJECT_COLUMN = Option(
    "project_column",
    TEXTS_OR_TABLE,
    SPLITS,
    later(
        "Say what columns of the projects are: project, id, skills, size, min, max, teams, "
        "required, supervisor, supervisor-capacity, each, each:COLUMN or other."
    ),
    "PATTERN=ROLE",
    '{ Quota = "max" }',
    label=later("Columns of the projects"),
    group=Group.READING,
    control=Control("texts"),
)
