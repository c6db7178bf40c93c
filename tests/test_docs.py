"""The commands and Python examples in the docs work, and their links lead somewhere."""

import json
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
            # Alternatives use all the time that they get, and any number of them is a result.
            hurry = ["--time-limit", 2] * bool(re.match("teamgain split .*--alternatives", line))
            done = command(*shlex.split(line)[1:], *hurry)
            assert (done.returncode, "Warning" in done.stderr) == (0, False), (line, done.stderr)
    for code in blocks(page, "python"):
        exec(code, {})


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize("readme", ["README.md", "README.zh.md"])
def test_ci_runs_the_readmes_test_command(readme):
    (line,) = (block.strip() for block in blocks(ROOT / readme, "sh") if "pytest" in block)
    assert line in (ROOT / ".ci/run").read_text()


def test_the_form_and_the_projects_of_the_chinese_guide_are_understood(command, write):
    text = (ROOT / "docs/teacher.zh.md").read_text(encoding="utf-8")
    form, projects, _ = (
        [line.strip("| ").split(" | ") for line in table.splitlines() if "---" not in line]
        for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE)
    )
    names = ["王芳", "李明", "张伟", "刘洋", "陈静", "杨帆", "赵磊"]
    wanted = [["校园地图", "公交查询"]] * 4 + [["公交查询", "校园地图"]] * 3
    rows = [[question for question, _ in form[1:]]]
    for at, name in enumerate(names):
        skills = ["网页┋设计", "Python", "设计┋Python"][at % 3]
        requests = ["李明、张伟" * (at == 0), "王芳" * (at == 6)]
        rows.append([name, skills, *wanted[at], *requests, "周一上午" + "┋周二下午" * (at % 2)])
    roster, table = (
        write("\n".join(map(",".join, cells)), name)
        for cells, name in ((rows, "答卷.csv"), (projects, "项目.csv"))
    )
    read = json.loads(command("inspect", roster, "--json").stdout)
    kinds = [column["kind"] for column in read["column_details"][2:]]
    assert kinds == ["choices", "choices", "work-with", "not-with", "free"]
    done = command("split", roster, "--projects", table, "--json")
    result = json.loads(done.stdout)
    assert [team["team"] for team in result["teams"]] == [names[:4], names[4:]]
    assert (result["feasible"], result["doubts"], done.stderr) == (True, [], "")
