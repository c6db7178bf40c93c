import json
import shlex
import signal
import subprocess

import pytest

from teamgain.text.shell import as_typed
from tests.cli.terminal import Terminal

PROMPT = "press Enter for 1: "
ODD = "it's $HOME"
# One answer in the schedule is unclear, and one among the ranks cannot be read at all.
CLASS = """Name,Free [Mon],Free [Tue],Rank [Maps],Rank [Shop]
Ann,Yes,No,1,2
Bo,{odd},No,1,2
Cy,No,Yes,2,1
Di,Yes,Yes,2,{rank}
"""


@pytest.fixture
def unclear(write):
    def arguments(rank="1", odd=ODD):
        roster = write(CLASS.format(rank=rank, odd=odd))
        projects = write("project,size\nMaps,2\nShop,2", "projects.csv")
        return "split", roster, "--projects", projects, "--free", "Free*", "--column", "Rank*=other"

    return arguments


def test_a_terminal_is_asked_each_doubt_before_the_search(launch, command, unclear):
    terminal, questions = Terminal(launch, *unclear("ask Zed")), ""
    for typed in (["9\n", "two\n", "2\n"], ["２\n"]):
        for line in typed:
            questions += terminal.until(PROMPT)
            terminal.type(line)
    rest, status = terminal.end()
    assert "  2. Free" in questions and "  2. A first choice" in questions
    assert "2 teams" not in questions
    assert (status, PROMPT in rest, "Warning" in rest) == (0, False, False)
    assert "Maps" in rest and "4 of 4 have their first choice" in rest
    flags = shlex.split(rest.rpartition("To skip these questions, add: ")[2])
    again = command(*unclear("ask Zed"), *flags, "--json")
    assert (again.returncode, json.loads(again.stdout)["doubts"]) == (0, [])


def test_enter_takes_the_likeliest_and_the_end_of_input_goes_on(launch, unclear):
    for typed, shown in (("\n", "To skip these questions"), ("\x04", "Warning: ")):
        terminal = Terminal(launch, *unclear(odd="later\x1b[2J"))
        question = terminal.until(PROMPT)
        terminal.type(typed)
        rest, status = terminal.end()
        assert "\x1b[2J" not in question + rest
        assert (status, shown in rest, "2 teams" in rest) == (0, True, True)


def test_ctrl_c_at_a_question_ends_quietly(launch, unclear):
    terminal = Terminal(launch, *unclear())
    terminal.until(PROMPT)
    terminal.process.send_signal(signal.SIGINT)
    rest, status = terminal.end()
    assert (status, rest.strip()) == (130, "")


@pytest.mark.parametrize(
    ("flags", "streams"),
    [
        (["--no-input"], {}),
        (["--json"], {}),
        ([], {"stdin": subprocess.PIPE}),
        ([], {"stdout": subprocess.DEVNULL}),
    ],
)
def test_elsewhere_nothing_blocks(launch, unclear, flags, streams):
    shown, status = Terminal(launch, *unclear(), *flags, **streams).end()
    assert (status, PROMPT in shown, shown.count("Warning: In the schedule")) == (0, False, 1)
    assert "  2. Free" in shown and "     --answer" in shown


def test_a_refusal_in_json_has_answers_that_settle_it(command, unclear):
    arguments = (*unclear("ask Zed"), "--json")
    done = command(*arguments)
    refusal = json.loads(done.stdout)
    assert (done.returncode, refusal["error"]) == (2, done.stderr.splitlines()[0])
    doubt = refusal["doubts"][0]
    assert list(doubt) == ["question", "columns", "answers"] and doubt["answers"]
    for answer in doubt["answers"]:
        assert as_typed(answer["flags"]) in done.stderr
        result = json.loads(command(*arguments, *answer["flags"]).stdout)
        assert doubt["question"] not in [other["question"] for other in result["doubts"]]
        assert len(result["teams"]) == 2


@pytest.mark.parametrize("line", ["form missing.csv", "form example --sise 3", "inspect ."])
def test_any_bad_input_is_json_with_json(command, line):
    done = command(*line.split(), "--json")
    expected = {"format": 1, "error": done.stderr.strip(), "doubts": []}
    assert (done.returncode, json.loads(done.stdout)) == (2, expected)


def test_no_team_is_json_only_while_a_doubt_is_open(command, unclear):
    done = command(*unclear(), "--strict", "--json")
    assert (done.returncode, len(json.loads(done.stdout)["doubts"])) == (1, 1)
    assert command("form", "example", "--need", "Cobol", "--json").stdout == ""


@pytest.mark.parametrize(
    "line",
    ["form", "tradeoff --size 2", "split --teams 2", "score --team 甲", "inspect"],
)
def test_an_ordinary_file_raises_no_doubt(command, line):
    name, *flags = line.split()
    assert json.loads(command(name, "paper", *flags, "--json").stdout)["doubts"] == []


@pytest.mark.parametrize(
    "word", ["a b", "it's", 'say "$x" `y` \\ !', "Q3*=skills", "王 芳", "~", ""]
)
def test_flags_reach_the_program_through_a_shell(word):
    pytest.importorskip("pty", reason="needs a POSIX shell")
    line = as_typed(["printf", "[%s]", word])
    assert subprocess.check_output(["sh", "-c", line], encoding="utf-8") == f"[{word}]"


def test_a_doubt_about_the_roster_is_asked_and_the_file_read_again(launch, write):
    rows = ["A,Ann Lee,SQL,Bo Tan,Go", "B,Cy Orr,Java,Di Fox,SQL", "B,Ed Ray,Go,Fay Wu,Java"]
    header = "Section,Member 1 name,Member 1 skills,Member 2 name,Member 2 skills"
    terminal = Terminal(launch, "inspect", write("\n".join([header, *rows])))
    question = terminal.until(PROMPT)
    terminal.type("2\n")
    rest, status = terminal.end()
    assert "Read 6 people" in question and "  2. No: 3 people" in question
    assert (status, "Read 3 people" in rest, "add: --column" in rest) == (0, True, True)
