"""The rule in docs/adding-a-rule.md works from its one file."""

import json
import re
import sys
from pathlib import Path

import pytest

from teamgain import rules
from teamgain.request.validation import all_options

PAGE = Path(__file__).parents[1] / "docs" / "adding-a-rule.md"
CODE = re.search(r"```py\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1]


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(code):
        (tmp_path / "one_with.py").write_text(code)
        monkeypatch.setattr(rules, "__path__", [*rules.__path__, str(tmp_path)])
        forget()

    def forget():
        rules.rule_kinds.cache_clear()
        all_options.cache_clear()

    yield install
    del sys.modules[f"{rules.__name__}.one_with"], rules.one_with
    forget()


def roster(write, teams):
    """The drivers know the most of each other's skills, so only the rule parts them."""
    rows = [f"Driver {i},a{i};b{i};c{i},Fiat" for i in range(teams)]
    rows += [f"Rider {i},," for i in range(3 * teams)]
    return write("\n".join(["name,skills,car", *rows]))


@pytest.mark.parametrize("teams", [2, 10])
def test_split_keeps_the_rule_and_score_checks_it(install, command, write, teams):
    install(CODE)
    wishes = "".join(f"Rider {i},zzz\n" for i in range(3 * teams))
    flags = [
        "--join",
        write("name,wants to learn\n" + wishes, "wishes.csv"),
        "--wishes-column",
        "wants*",
    ]
    flags = [roster(write, teams), *flags, "--json"]
    command("split", *flags, "--size", 4, "--time-limit", 0.3, "-o", "free.csv")
    free = json.loads(command("score", *flags, "--teams", "free.csv", "--one-with", "car").stdout)
    assert ["someone has car"] in [team["unmet"] for team in free["teams"]]
    kept = json.loads(
        command("split", *flags, "--size", 4, "--time-limit", 1, "--one-with", "car").stdout
    )
    assert all(any("Driver" in name for name in team["team"]) for team in kept["teams"])
    assert {"name": "one-with", "value": 0, "bound": 0, "optimal": True, "asked": True} in kept[
        "measures"
    ]


def test_a_solver_refuses_a_rule_that_has_no_encoding(install, command, write):
    install(CODE[: CODE.index("    def rows")])
    done = command("split", roster(write, 10), "--size", 4, "--one-with", "car")
    assert (done.returncode, "cannot keep the rule that someone has car" in done.stderr) == (
        2,
        True,
    )
