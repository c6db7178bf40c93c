"""The commands and Python examples in the docs work, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])
# These need a cluster or take long, and have tests of their own.
ELSEWHERE = re.compile("--scheduler|reproduce")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:sh|python)")], ids=lambda page: page.name
)
def test_examples_run(page, command, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("teamgain ") and not ELSEWHERE.search(line):
            done = command(*shlex.split(line)[1:])
            assert (done.returncode, "Warning" in done.stderr) == (0, False), (line, done.stderr)
    for code in blocks(page, "python"):
        exec(code, {})


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_ci_runs_the_readmes_test_command():
    (line,) = (block.strip() for block in blocks(ROOT / "README.md", "sh") if "pytest" in block)
    assert line in (ROOT / ".ci/run").read_text()
