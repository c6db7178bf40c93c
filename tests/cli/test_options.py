"""An option means the same as a flag, in the rules file and in the library."""

import json
import os
import re
import tomllib

import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.request.validation import all_options, clean, options_of

CLASS = """Name,Site,Knows SQL,Wish
Ann,N,Nope,Bo
Bo,N,Sure,
Cy,S,Nope,Ann
Di,S,Sure,
"""
RULES = """format = 1
teams = 2
spread = ["Site"]
work-with = "Wish"
priority = ["work-with"]
fair = true

[pin]
Ann = "Team 2"

[read]
scale = ["Nope<Sure"]
column = { Wish = "other" }
"""


def test_flags_file_and_library_agree(command, write):
    roster, rules = write(CLASS), write(RULES, "rules.toml")
    flags = ["--teams", 2, "--spread", "Site", "--work-with", "Wish", "--priority", "work-with"]
    flags += ["--fair", "--pin", "Ann=Team 2", "--scale", "Nope<Sure", "--column", "Wish=other"]
    results = [
        json.loads(command("split", roster, *flags, "--json").stdout),
        json.loads(command("split", roster, "--rules", rules, "--json", "-o", "teams.csv").stdout),
        teamgain.split(roster, **teamgain.read_rules(rules)).to_dict(),
    ]
    assert all(result | {"seconds": 0} == results[0] | {"seconds": 0} for result in results)
    assert "Ann" in results[0]["teams"][1]["team"]
    scored = command("score", roster, "--teams", "teams.csv", "--rules", rules, "--json")
    assert [m["value"] for m in json.loads(scored.stdout)["measures"]] == [
        m["value"] for m in results[0]["measures"]
    ]


@pytest.mark.parametrize("option", all_options().values(), ids=lambda option: option.name)
def test_the_example_in_each_message_is_a_valid_rule(option):
    text = f"format = 1\n{option.key} = {option.example}"
    assert teamgain.read_rules(text.encode()) == {option.name: tomllib.loads(text)[option.key]}
    assert clean(option, tomllib.loads(text)[option.key]) is not None


def test_a_rule_that_the_command_cannot_keep_is_refused(command, write):
    done = command("form", "example", "--rules", write('format = 1\nspread = "office"', "r.toml"))
    assert (done.returncode, done.stderr) == (2, '"spread" is not an option of form. Remove it.\n')


@pytest.mark.parametrize("job", ["form", "split", "staff", "score", "batch", "inspect"])
def test_help_has_every_option_in_chinese(command, job):
    text = "".join(command(job, "--help", "--lang", "zh").stdout.split())
    for option in options_of(job):
        assert option.flag in text
        assert "".join(option.help.split()) not in text
    assert not re.search("Usage|Options|Arguments|Showthis|required\\]", text)


@pytest.mark.parametrize("flag", ["--projects", "--keep", "--avoid", "--join", "--ties"])
def test_no_input_is_overwritten(command, write, flag):
    path = write("kept", "input.csv")
    done = command("split", "example", "--size", 5, flag, path, "-o", path)
    assert (done.returncode, path.read_text()) == (2, "kept")
    assert "input" in done.stderr.replace(str(path), "")


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs a device that is full")
def test_a_full_disk_has_its_own_status(launch):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        process = launch("inspect", bundled("example"), stdout=full)
    lines = process.communicate()[1].splitlines()
    assert (process.returncode, len(lines)) == (3, 2)
    assert "space" in lines[1]


def test_a_closed_pipe_has_that_status_too(launch):
    process = launch("generate", "--people", 20_000, "--skills", 50)
    process.stdout.close()
    assert (process.wait(), len(process.stderr.read().splitlines())) == (3, 1)
