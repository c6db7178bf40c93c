"""Saving the teams of 30,000 people in each format. Takes about 90 s.

python -m benchmarks.outputs [ENDING ...]
"""

import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

from benchmarks.common import command, header, roster, row, sparse_people
from teamgain.study.generate import as_table

PEOPLE = 30_000
FILES = {
    "none": (),
    "xlsx": ("-o", "teams.xlsx"),
    "csv": ("-o", "teams.csv"),
    "json": ("-o", "teams.json"),
    "html": ("-o", "teams.html"),
    "students": ("--export", "students", "-o", "handout.xlsx"),
}


def survey_people():
    """Return the survey's people over and over, under new names."""
    survey = roster("so2019.csv")
    held = [[survey.skills[s] for s in survey.levels_of(p)] for p in range(len(survey))]
    return {f"Person {at}": skills for at, skills in enumerate(islice(cycle(held), PEOPLE))}


def main(kinds):
    rosters = {"so2019, repeated": survey_people(), "8 of 1,000": sparse_people(PEOPLE, 1000, 8)}
    header("Skills", "split --size 5 --time-limit 2", "Seconds", "Peak MB", "File MB")
    with tempfile.TemporaryDirectory() as name:
        source = Path(name) / "roster.csv"
        source.write_bytes(as_table("name", sparse_people(200, 50, 8)))
        split = ("split", source, "--size", 5, "--time-limit", 2)
        command(*split)  # to compile
        for label, people in rosters.items():
            source.write_bytes(as_table("name", people))
            for flags in map(FILES.get, kinds):
                saved = [source.with_name(file) for file in flags[-1:]]
                _, seconds, peak = command(*split, *flags[:-1], *saved)
                size = sum(path.stat().st_size for path in saved) / 2**20
                cells = f"{seconds:.1f}", f"{peak:.0f}", f"{size:.1f}"
                row(label, " ".join(flags) or "no file", *cells)


if __name__ == "__main__":
    main(sys.argv[1:] or FILES)
