"""Made-up surveys as requests, and a check that every answer of a doubt does what it says."""

import csv
import io

from teamgain.api.inputs import make_request
from teamgain.read.source import Source
from teamgain.request.validation import options_from_flags

NAMES = ["Ann Lee", "Bo Chen", "Cy Diaz", "Di Eze", "Eva Fox", "Gus Hart", "Ida Jung", "Kai Lund"]


def source(rows, name="file.csv"):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return Source(name, out.getvalue().encode())


def survey(headers, *rows):
    """A text stands for the cells between its bars."""
    headers, *rows = (row.split("|") if isinstance(row, str) else row for row in (headers, *rows))
    return source([["Name", *headers], *([n, *row] for n, row in zip(NAMES, rows, strict=False))])


def table(*rows):
    return source([row.split("|") for row in rows], "projects.csv")


def request_for(roster, *flags, **options):
    request = make_request("split", roster, options | options_from_flags(flags))
    assert request.rules is not None  # Building the rules reads the answers.
    return request


def answered(doubt, roster, **options):
    """Return the request under each answer. None of them may ask the same again."""
    assert 0 < len(doubt.answers) <= 4
    requests = [request_for(roster, *answer.flags, **options) for answer in doubt.answers]
    assert all(doubt.question != other.question for each in requests for other in each.doubts)
    return requests
