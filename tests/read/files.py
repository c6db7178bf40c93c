"""Made-up people, and ways to save them."""

import csv
import io

import openpyxl

from teamgain import InputError, read_roster
from teamgain.request.validation import options_from_flags

NAMES = ["Ines Korb", "Teo Valls", "Ruth Abara", "Jun Mori", "Oskar Lind", "Pia Nandi", "Yara Self"]
CHINESE_NAMES = ["王芳", "李明", "张伟", "刘洋", "陈静", "杨帆", "赵磊"]
# Each person's steps in three skills.
STEPS = [(1, 0, 2), (2, 2, 1), (0, 1, 2), (2, 0, 0), (1, 1, 1), (0, 2, 1), (2, 1, 0)]
SKILLS = ["Python", "SQL", "Design"]


def text(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


def saved(rows, delimiter=","):
    return text(rows, delimiter).encode()


def xlsx(sheets, merge=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merge:
            sheet.merge_cells(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def held(roster):
    return {name: roster.skills_of(name) for name in roster.names}


def matrix(header="{}", answers=(0, 1, 2), skills=SKILLS, corner="Name", names=NAMES):
    rows = ([name, *(answers[s] for s in steps)] for name, steps in zip(names, STEPS, strict=True))
    return [[corner, *map(header.format, skills)], *rows]


def levels(skills=SKILLS, names=NAMES, worth=(0, 1, 2)):
    return {
        name: {skill: worth[s] for skill, s in zip(skills, steps, strict=True) if worth[s]}
        for name, steps in zip(names, STEPS, strict=True)
    }


def beside(rows, columns, at=None):
    """Return `rows` with more columns, whose values repeat as often as needed."""
    wider = []
    for number, row in enumerate(rows):
        cells = [v[(number - 1) % len(v)] if number else header for header, v in columns.items()]
        place = len(row) if at is None else at
        wider.append([*row[:place], *cells, *row[place:]])
    return wider


def answered(source, answer, **options):
    """Read a file again, with the flags of an answer to one of its doubts."""
    more = options_from_flags(answer.flags)
    for name in more.keys() & options.keys() & {"column", "scale"}:
        more[name] = [*options[name], *more[name]]
    return read_roster(source, **options | more)


def doubts_of(source, **options):
    try:
        return read_roster(source, **options).reading.doubts
    except InputError as error:
        return error.doubts
