"""The rule in docs/adding-a-rule.md works from its one file."""

import json
import re
import sys
from pathlib import Path

import pytest

from teamgain import rules
from teamgain.request.validation import all_options
from teamgain.web.controls import options_view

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
    """The drivers can learn only from each other, so only the rule parts them."""
    rows = [f"Driver {i},a{i};b{i};c{i},,Fiat" for i in range(teams)]
    rows += [f"Rider {i},,zzz," for i in range(3 * teams)]
    return write("\n".join(["name,skills,wants to learn,car", *rows]))


@pytest.mark.parametrize("teams", [2, 4])
def test_split_keeps_the_rule_and_score_checks_it(install, command, write, teams):
    """Both searches end with a proof, long before their time limit."""
    install(CODE)
    flags = [roster(write, teams), "--wishes-column", "wants*", "--json"]
    search = ["--size", 4, "--time-limit", 600]
    command("split", *flags, *search, "-o", "free.csv")
    free = json.loads(command("score", *flags, "--teams", "free.csv", "--one-with", "car").stdout)
    assert ["someone has car"] in [team["unmet"] for team in free["teams"]]
    kept = json.loads(command("split", *flags, *search, "--one-with", "car").stdout)
    assert all(any("Driver" in name for name in team["team"]) for team in kept["teams"])
    proved = {"name": "one-with", "value": 0, "bound": 0, "optimal": True, "asked": True}
    assert proved in kept["measures"]


def test_the_page_is_given_the_rules_control(install):
    """tests/web/test_controls.py uses that control in a browser."""
    install(CODE)
    (shown,) = (each for each in options_view()["options"] if each["name"] == "one_with")
    assert (shown["label"], shown["group"]) == ("Each team has someone with", "MIX")
    assert shown["kind"] == "columns"


def test_a_solver_refuses_a_rule_that_has_no_encoding(install, command, write):
    install(CODE[: CODE.index("    def rows")])
    done = command("split", roster(write, 10), "--size", 4, "--one-with", "car")
    assert done.returncode == 2
    assert "cannot keep the rule that someone has car" in done.stderr
