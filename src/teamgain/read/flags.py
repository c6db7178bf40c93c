"""The options that say how a roster is read."""

from typing import Any

from teamgain.model.options.option import (
    FILES,
    JOBS,
    PAIRS,
    TEXTS,
    TEXTS_OR_TABLE,
    Option,
    as_written,
)
from teamgain.text.language import later

JOIN = Option(
    "join",
    FILES,
    JOBS,
    later("Add this file's columns, matched by ID, e-mail, user name or name."),
    "FILE",
    '["grades.csv"]',
    file="join",
)
WISHES_COLUMN = Option(
    "wishes_column",
    TEXTS,
    JOBS,
    later("Columns of what people want to learn."),
    "PATTERN",
    '"Want*"',
)
ALIAS = Option(
    "alias", PAIRS, JOBS, later("Read the skill A as B."), "A=B", '{ Postgres = "PostgreSQL" }'
)
# These are the arguments of `read_roster`, and the keys of [read] in the rules file.
READING: tuple[Option[Any], ...] = (
    Option(
        "column",
        TEXTS_OR_TABLE,
        JOBS,
        later("Say what columns are: name, id, skills, wishes or other. * is any text."),
        "PATTERN=ROLE",
        '{ "Q3*" = "skills" }',
    ),
    Option(
        "scale",
        TEXTS,
        JOBS,
        later("The answers of a scale, lowest first."),
        '"No<Maybe<Yes"',
        '["No<Maybe<Yes"]',
    ),
    JOIN,
    Option(
        "sheet", as_written(str | int), JOBS, later("The workbook's sheet."), "NAME", '"Skills"'
    ),
    Option("encoding", as_written(str), JOBS, later("Such as gb18030 or big5."), "NAME", '"big5"'),
    Option(
        "layout",
        as_written(str),
        JOBS,
        later("list, matrix, long or transposed."),
        "NAME",
        '"long"',
    ),
    Option("name_column", TEXTS, JOBS, later("The column of names."), "COLUMN", '"Student"'),
    Option("skills_column", TEXTS, JOBS, later("Columns of skills."), "PATTERN", '"Q3*"'),
    WISHES_COLUMN,
    ALIAS,
)
