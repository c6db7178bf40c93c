"""The rosters that ship with teamgain. Their people are made up."""

from pathlib import Path

_FILES = {
    "example": "made-up-roster.csv",
    "example-tasks": "made-up-tasks.csv",
    "example-class": "made-up-class.csv",
    "example-projects": "made-up-projects.csv",
    "paper": "paper.csv",
}


def bundled(name: str) -> Path | None:
    return Path(__file__).with_name(_FILES[name]) if name in _FILES else None
