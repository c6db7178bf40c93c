"""Reading made-up rosters of 100,000 and 1,000,000 people, in several shapes. Takes 3 minutes."""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.common import header, row

_READ = """
import resource, sys, time, teamgain
read, began = teamgain.read_roster, time.perf_counter()
roster = read(sys.argv[1])
roster.warnings
seconds = time.perf_counter() - began
print(len(roster), seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""
SKILLS = [f"s{i}" for i in range(1000)]


def lists(people, draw):
    yield "name,skills"
    for person in range(people):
        yield f"p{person},{';'.join(draw.sample(SKILLS, 15))}"


def export(people, draw):
    yield "First name,Last name,Student ID,Email,Section,Skills"
    for p in range(people):
        skills = ", ".join(draw.sample(SKILLS, 5))
        yield f'Zoë{p % 997},Lind{p},{p:08},p{p}@example.org,Lab {p % 40},"{skills}"'


def matrix(people, draw):
    yield "Name," + ",".join(f"Skills [{skill}]" for skill in SKILLS[:20])
    for person in range(people):
        yield f"p{person},{','.join(draw.choices('00123', k=20))}"


def long(people, draw):
    yield "Employee,Skill,Level"
    for person in range(people):
        yield from (f"p{person},{s},{draw.randint(1, 5)}" for s in draw.sample(SKILLS, 3))


SHAPES = {
    "a list of 15 skills": lists,
    "two names, ID, e-mail, section, 5 skills": export,
    "a matrix of 20 levels": matrix,
    "3 rows a person": long,
}


def write(path, shape, people):
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in shape(people, random.Random(0)))


if __name__ == "__main__":
    header("Shape", "People", "File", "Seconds", "Peak memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "roster.csv"
        for label, shape in SHAPES.items():
            for people in (100_000, 1_000_000):
                write(path, shape, people)
                output = subprocess.check_output([sys.executable, "-c", _READ, path])
                count, seconds, memory = map(float, output.split())
                assert count == people
                size = f"{path.stat().st_size / 1e6:.0f} MB"
                row(label, f"{people:,}", size, f"{seconds:.1f}", f"{memory:,.0f} MB")
