import io
import json

import pandas as pd
import pytest

import teamgain
from teamgain.read.inputs.network import read_network

ROSTER = teamgain.Roster(
    {name: ["x"] for name in ("Ann Lee", "Bo", "José", "Di")},
    columns={
        "ID": {"Ann Lee": "01", "Bo": "02", "José": "03", "Di": "04"},
        "email": {"Ann Lee": "ann@uni.example", "Bo": "bo@uni.example", "Di": "di@uni.example"},
    },
)
BARE = {("Ann Lee", "Bo"): 1, ("Bo", "José"): 1}
LONG = {("Ann Lee", "Bo"): 0.5, ("Bo", "José"): 2}


def links(given, roster=ROSTER):
    found = read_network(given.encode() if isinstance(given, str) else given, roster)
    names = [*roster.names, *found.others]
    ends = (tuple(sorted((names[a], names[b]))) for a, b in zip(found.a, found.b, strict=True))
    return dict(zip(ends, found.length.tolist(), strict=True))


@pytest.mark.parametrize(
    "given",
    [
        "Ann Lee,Bo\nBo,José\n",
        "a,b\nAnn Lee,Bo\nJosé,Bo\nBo,Ann Lee\nDi,Di\n",
        "person,colleague\nann lee , BO\nbo,Jose\n",
        'Who knows whom\n\nfrom;to\n"Lee, Ann";Bo\nBo;José\nDi\nDi;n/a\n',
        "1,2\n2,3\n",
        "# FromNodeId\tToNodeId\n01\t02\n02\t03\n",
        "# a comment, with a comma\n1 2 {}\n2 3 {}\n",
        "Ann <ann@uni.example>,bo@uni.example\nbo@uni.example,03\n",
        ",source,target\n0,1,2\n1,2,3\n",
        "id,person 1,person 2,project\n1,Ann Lee,Bo,Kiosk\n2,Bo,José,Map\n",
        "Timestamp,Name,Worked with\n2024/1/2 10:00,Bo,Ann Lee;José\n",
        'name,worked with\nBo,"Ann Lee, José"\nDi,none\n',
        "甲,乙\nAnn Lee,Bo\nBo,José\n",
        [("Ann Lee", "Bo"), ("Bo", "José")],
        {"Bo": ["Ann Lee", "José"]},
    ],
)
def test_links_without_lengths(given):
    assert links(given) == BARE


class Graph:
    """What is used of a NetworkX graph."""

    def edges(self, data):
        return [(*pair, {"weight": length}) for pair, length in LONG.items()]

    def __iter__(self):
        return iter(ROSTER.names)


@pytest.mark.parametrize(
    "given",
    [
        "Ann Lee,Bo,0.5\nBo,José,2\n",
        "a,b,length\nAnn Lee,Bo,0.5\na,b,length\nBo,José,2\nTotal,,2.5\n",
        "Länge;von;nach\n0,5;Ann Lee;Bo\n2;Bo;José\n",
        "1;2;0,500\n2;3;2,000\n",
        "1 2 0.5\n2 3 2\n",
        "a,b,year,distance\nAnn Lee,Bo,2020,0.5\nBo,José,2021,2\n",
        "Source,Target,Type,Id,Weight\n1,2,Undirected,0,0.5\n2,3,Undirected,1,2\n",
        "| a | b | length |\n|---|---|---|\n| Ann Lee | Bo | 0.5 |\n| Bo | José | 2 |\n",
        json.dumps([{"source": a, "target": b, "length": x} for (a, b), x in LONG.items()]),
        pd.DataFrame([(*pair, x) for pair, x in LONG.items()], columns=["a", "b", "length"]),
        io.StringIO("Ann Lee\tBo\t.5\nBo\tJosé\t2\n"),
        LONG,
        Graph(),
    ],
)
def test_links_with_lengths(given):
    assert links(given) == LONG


def test_others_only_connect_and_are_named():
    text = "Zed,Yan\nAnn Lee,zed\nYan,Bo\nBo,José\n"
    assert set(links(text)) >= {("Yan", "Zed"), ("Ann Lee", "Zed"), ("Bo", "Yan")}
    outside, alone = read_network(text.encode(), ROSTER).notes
    assert outside.endswith("connect others: Yan, Zed.")
    assert alone.endswith("no link in the network: Di.")


def test_a_name_in_another_order_is_someone_else_if_the_file_has_both():
    assert links("Lee Ann,Bo\nAnn Lee,Di\n") == {("Bo", "Lee Ann"): 1, ("Ann Lee", "Di"): 1}


def test_people_may_be_called_a_and_b():
    roster = teamgain.Roster({name: ["x"] for name in "ABC"})
    assert links("a,b\nB,C\n", roster) == {("B", "C"): 1}
    assert links("A,B,length\nB,C,2\n", roster) == {("B", "C"): 2}
    assert links("A,B\nB,C\nA,B\n", roster) == {("A", "B"): 1, ("B", "C"): 1}
    assert "read as a link" in read_network(b"A,B\nB,C\n", roster).notes[0]


def test_a_weight_is_read_as_a_length_but_not_in_silence():
    assert '"weight" was read as a length' in read_network(b"a,b,weight\nBo,Di,3", ROSTER).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "two people in each row"),
        ("a,b\n", "two people in each row"),
        ("name,age\nBo,20\nDi,31\n", "two people in each row"),
        ("a,b\nX,Y\nY,Z\n", "links nobody in the roster"),
        ("Bo,Di,1\nBo,José,-1\n", "row 2: the length must be"),
        ("a,b,length\nBo,Di,1\nBo,José\n", "row 3: the length must be"),
        ("a,b,length\nBo,Di,far\n", "row 2: the length must be"),
        ("Bo,Di,nan\nBo,José,1\n", "row 1: the length must be"),
        ("Bo,Di,n/a\nBo,José,1\n", "row 1: the length must be"),
        ("a,b,length\nBo,Di,1\nBo,José,0,5\n", "row 3: it has more cells"),
        ("a,b,shared projects\nBo,Di,7\n", "whether shared projects is the length"),
        ("a,b,x,y\nBo,Di,7,8\n", "whether x / y is the length"),
        (",Bo,Di,José\nBo,0,1,0\nDi,1,0,1\nJosé,0,1,0\n", "this is a matrix"),
        ("Bo,Di,José\nDi,Bo,Ann Lee\n", "more than two columns"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(teamgain.InputError, match=message):
        links(text)


def test_namesakes_need_an_id():
    roster = teamgain.read_roster(b"name,id,skills\nAnn,1,x\nAnn,2,y\nBo,3,z\n")
    with pytest.raises(teamgain.InputError, match=r"row 2: .* could mean"):
        links("1,Bo\nBo,Ann\n", roster)
