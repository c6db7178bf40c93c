import json
import os
import signal
import subprocess
import sys

import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.study.generate import as_table, random_roster

ONE_TEAM = {
    "format",
    "team",
    "score",
    "gain",
    "cost",
    "feasible",
    "bound",
    "status",
    "method",
    "seconds",
    "members",
}


def test_the_command_prints_what_the_library_prints(command):
    done = command(
        "form",
        "example",
        "--need",
        "SQL",
        "--need",
        "React;Figma",
        "--size",
        "4-5",
        "--why",
        "李明",
    )
    result = teamgain.form(bundled("example"), ["SQL", "React", "Figma"], size=(4, 5), why="李明")
    assert (done.returncode, done.stdout, done.stderr) == (0, f"{result}\n", "")


def test_json(command):
    one = json.loads(command("form", "paper", "--need", "HTML,Linux,Java", "--json").stdout)
    assert set(one) >= ONE_TEAM
    assert (one["format"], one["team"], one["bound"], one["status"]) == (
        1,
        ["甲", "丙", "丁"],
        15,
        "optimal",
    )
    several = json.loads(command("split", "paper", "--teams", 2, "--json").stdout)
    assert all(set(team) >= ONE_TEAM for team in several["teams"])
    assert several["score"] == several["bound"] == sum(team["score"] for team in several["teams"])


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("form example --need Pyton", 1, 'Nobody has "Pyton". Did you mean Python'),
        (
            "form example --need SQL,React,Figma --size 1",
            1,
            "smallest team that covers the task has 2",
        ),
        ("form example --lambda -1", 2, "--lambda"),
        ("form example --lambda nan", 2, "--lambda"),
        ("form missing.csv", 2, "no such file"),
        ("form . --size 2", 2, "cannot be opened"),
        ("form example --method magic", 2, "best, gtga"),
        ("form example --sise 3", 2, "--sise"),
        ("form example --time-limit soon", 2, "--time-limit"),
        ("form example --weight SQL", 2, "--weight SKILL=N"),
        ("form example --budget office=3", 2, "Give a number"),
        ("form example -o teams.doc", 2, ".xlsx"),
        ("form example -o nowhere/teams.csv", 2, "cannot be written"),
        ("form example --lang fr", 2, "en, zh"),
        ("score example --team 王方", 2, "王芳"),
        ("score example", 2, "--team"),
        ("split example", 2, "--teams"),
        ("split example --teams 5 --export canvas", 2, "login_id"),
        ("split example --teams 5 --spread colour", 2, "department"),
        ("split example --teams 31", 1, "cannot fill"),
        ("generate --people 5 --skills 0", 2, "--skills"),
    ],
)
def test_a_failure_is_one_line(command, arguments, status, words):
    done = command(*arguments.split())
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (status, "", 1)
    assert words in done.stderr


def test_a_big_team_gets_a_hint(command):
    assert "--size 4-6" in command("form", "example").stdout
    assert "--size" not in command("form", "example", "--size", 15).stdout


def test_flags_override_the_rules_file(command, write):
    rules = write(
        'format = 1\nsize = 3\nwishes_column = "wants*"\n[weight]\nSQL = 5\nGit = 3\n', "r.toml"
    )
    done = command(
        "form", "example", "--rules", rules, "--size", 2, "--weight", "sql=0.5,CSS=2", "--json"
    )
    weights = {"SQL": 0.5, "Git": 3, "CSS": 2}
    expected = teamgain.form(
        bundled("example"), size=2, weights=weights, wishes_column="wants to learn"
    )
    assert json.loads(done.stdout)["score"] == expected.score


def test_no_input_is_overwritten(command, write):
    earlier = write("team,name\nA,甲\nB,乙\n", "old.csv")
    done = command("split", "paper", "--keep", earlier, "-o", "old.csv")
    assert (done.returncode, earlier.read_text(encoding="utf-8")) == (2, "team,name\nA,甲\nB,乙\n")


def test_an_unstaffed_task_prints_the_rest_and_fails(command, write):
    done = command("staff", "paper", write("task,skills\nA,python\nB,python\n"), "--size", 2)
    assert done.returncode == 1
    assert "丁" in done.stdout
    assert "python runs short" in done.stderr


def test_inspect_and_chinese(command, write):
    crowd = "".join(f"p{i},SQL;Postgres\n" for i in range(8))
    path = write(f"name,skills\n{crowd}Max,PostgreSQL;a;b;c;d;e;f;g\nNil,\n")
    found = json.loads(command("inspect", path, "--json").stdout)
    assert (found["many_skills"], found["no_skills"]) == ({"Max": 8}, ["Nil"])
    assert (found["similar"], found["sole_holders"]["a"]) == ([["PostgreSQL", "Postgres"]], "Max")
    assert "10 人，10 项技能" in command("inspect", path, "--lang", "zh").stdout
    assert "已证明最优" in command("form", path, "--lang", "zh").stdout


def test_standard_input_in_an_ascii_locale(launch):
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    process = launch(
        "score", "-", "--team", "Bo", "--need", "SQL", stdin=subprocess.PIPE, env=ascii_only
    )
    assert "写作" not in process.communicate("name,skills\nBo,SQL\n")[1]
    assert process.returncode == 0
    assert (
        "王芳"
        in launch("inspect", "-", stdin=subprocess.PIPE, env=ascii_only).communicate(
            "name,skills\n王芳,写作\n"
        )[0]
    )


def test_help_loads_nothing_heavy():
    code = "import sys, teamgain.cli.app; print({'numpy', 'numba', 'fastapi'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_returns_the_best_so_far(launch, write):
    import pty

    people = {
        name: own[:: 1 + len(own) // 30]
        for name, own in random_roster(600, 400, "uniform", 1).items()
    }
    roster = write(as_table("name", people))
    reader, terminal = pty.openpty()
    process = launch("form", roster, "--size", 20, "--time-limit", 300, "--json", stderr=terminal)
    os.close(terminal)
    shown = b""
    while b"Ctrl-C" not in shown:
        shown += os.read(reader, 1000)
    process.send_signal(signal.SIGINT)
    result = json.loads(process.communicate()[0])
    os.close(reader)
    assert (process.returncode, result["status"], len(result["team"])) == (0, "feasible", 20)
    assert b"bound" in shown
