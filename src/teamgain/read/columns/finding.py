"""What is concluded about a column, and how firmly."""

from enum import Enum
from typing import NamedTuple

from teamgain.read.table.table import Column
from teamgain.text.language import later, say

LIST, GRID = "list", "grid"


class Cause(Enum):
    """The reasons that later steps act on. Any other reason is only shown."""

    NO_EVIDENCE = later("nothing in it points to a skill")
    HEADING = later("it stands under a heading about skills")
    PRIVATE = later("it is a private fact about the person")
    TWOFOLD = later("its header has two meanings")
    WISH = later("it is about what people want, not what they can do")
    TARGET = later("it is about what is needed, not what people can do")


class Lean(Enum):
    NO = "no skill"
    UNLIKELY = "left out, with a doubt"
    OPEN = "the other columns decide"
    LIKELY = "read, with a doubt"
    YES = "a skill"


class Finding(NamedTuple):
    """A `LIST` names skills in its cells, and a `GRID` column holds the levels of one skill."""

    lean: Lean
    reason: Cause | str
    shape: str = ""
    kind: str = ""

    @property
    def why(self) -> str:
        return say(self.reason.value) if isinstance(self.reason, Cause) else self.reason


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
