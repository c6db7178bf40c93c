"""What is concluded about a column, and how firmly."""

from enum import Enum
from typing import NamedTuple

from teamgain.read.table.table import Column
from teamgain.text.language import later

LIST, GRID = "list", "grid"
NO_EVIDENCE = later("nothing in it points to a skill")
PRIVATE = later("it is a private fact about the person")


class Lean(Enum):
    NO = "no skill"
    UNLIKELY = "left out, with a doubt"
    OPEN = "the other columns decide"
    LIKELY = "read, with a doubt"
    YES = "a skill"


class Finding(NamedTuple):
    """A `LIST` names skills in its cells, and a `GRID` column holds the levels of one skill."""

    lean: Lean
    reason: str
    shape: str = ""
    kind: str = ""


Findings = dict[Column, Finding]


def taken(findings: Findings, shape: str) -> list[Column]:
    read = (Lean.YES, Lean.LIKELY)
    return [c for c, found in findings.items() if found.shape == shape and found.lean in read]


def undecided(findings: Findings, shape: str) -> list[Column]:
    return [c for c, found in findings.items() if found.shape == shape and found.lean is Lean.OPEN]


def revise(findings: Findings, column: Column, lean: Lean, reason: str = "") -> None:
    findings[column] = findings[column]._replace(
        lean=lean, reason=reason or findings[column].reason
    )
