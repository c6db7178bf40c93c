"""What all answers to a survey share: ways to say "nothing", and the labels of a grid."""

import os
import re
from collections.abc import Collection, Iterable, Sequence

from teamgain.model.options.settings import Settings
from teamgain.read.survey.flags import ANSWER
from teamgain.text.language import say
from teamgain.text.strings import bare, fold

_UNANSWERED = {"", "-", "--", "/", "?", "na", "n/a", "n.a", "null", "nan", "(空)", "(跳过)", "空"}
_NONE = {
    *("no", "none", "nobody", "no one", "noone", "nope", "nil", "never", "not available"),
    *("none of the above", "none of these", "no thanks", "0", "false"),
    *("无", "没有", "暂无", "否", "沒有", "無", "nein", "keine", "niemand", "non", "aucun"),
    *("personne", "nadie", "ninguno", "ninguna"),
}
_ANY = {
    *("any", "anyone", "anybody", "anytime", "any time", "all", "all day", "always", "whoever"),
    *("no preference", "no preferences", "don't care", "don't mind", "flexible", "whenever"),
    *(
        "都可以",
        "都行",
        "随意",
        "随便",
        "服从调剂",
        "均可",
        "全天",
        "任意",
        "无所谓",
        "egal",
        "immer",
    ),
    *("peu importe", "cualquiera"),
}
_YES = {"yes", "y", "1", "true", "✓", "✔", "☑", "✅", "√", "ok", "是", "ja", "oui", "sí", "si"}
_YES |= {"checked", "selected", "on", "●", "•"}
_MARKS = {"x", "v", "t", "+"}
_YES |= _MARKS
_NO = {"n", "✗", "✘", "☐", "❌", "unchecked", "not selected", "off", "f"}
_ORDINALS = (
    "first|top|erste|premier|première|primer|第一|首选",
    "second|zweite|deuxième|segund|第二|次选",
    "third|dritte|troisième|tercer|第三",
    "fourth|vierte|quatrième|cuart|第四",
    "fifth|fünfte|cinquième|quint|第五",
    *("sixth|第六", "seventh|第七", "eighth|第八", "ninth|第九", "tenth|第十"),
)
_BRACKETED = re.compile(r"[\[【（(]([^\[\]【】]+)[\]】）)]\s*$")
_EXAMPLE = re.compile(r"\((e\.? ?g|for example|z\. ?b|例如).*?\)")
_EDGES = " -–—:：_.[]()（）【】"


def _key(text: str) -> str:
    return fold(text).rstrip(".!。")


def is_unanswered(text: str) -> bool:
    return _key(text) in _UNANSWERED


def is_none(text: str) -> bool:
    return _key(text) in _NONE


def is_any(text: str) -> bool:
    return _key(text) in _ANY


def says_nothing(text: str) -> bool:
    return is_unanswered(text) or is_none(text) or is_any(text)


def yes_or_no(text: str) -> bool | None:
    """Tell whether an answer is a tick, or return None if it is no yes or no."""
    key = _key(text).replace("\ufe0f", "").removesuffix(".0")
    return True if key in _YES else False if key in _NO or key in _NONE else None


def second_marks(rows: Iterable[Collection[str]]) -> set[str]:
    """Return marks such as "x" that someone uses beside a plain yes, and so for another thing."""
    found = set[str]()
    for row in set(map(frozenset, rows)):
        ticks = set(filter(yes_or_no, row))
        marks = {tick for tick in ticks if _key(tick) in _MARKS}
        found |= marks if ticks - marks else set()
    return found


def ordinal(text: str) -> int | None:
    """Return 2 for "2", "2nd choice" or "Second"."""
    key = fold(text)
    if number := re.fullmatch(r"\D*(\d{1,4})(?:\.0)?\D*", _EXAMPLE.sub("", key)):
        return int(number[1])
    words = enumerate(_ORDINALS, 1)
    return next((at for at, word in words if re.search(rf"(?<![a-z])(?:{word})", key)), None)


def without_ordinals(text: str) -> str:
    """Return what "1st choice" and "Second choice" have in common."""
    return bare(re.sub(rf"\d+(st|nd|rd|th)?|(?<![a-z])(?:{'|'.join(_ORDINALS)})", "", fold(text)))


def meanings(request: Settings) -> dict[str, str]:
    """Return what the user said that each folded answer stands for."""
    return {fold(answer): str(meant) for answer, meant in request[ANSWER]}


def warn_of_unused_meanings(request: Settings) -> None:
    columns = request.roster.columns if request[ANSWER] else {}
    said = fold(" ".join(text for header in columns for text in {header, *columns[header]}))
    for answer, _ in request[ANSWER]:
        if fold(answer) not in said:
            request.warn(
                say('Nobody answered "{answer}", so --answer changed nothing.', answer=answer)
            )


def labels(headers: Sequence[str]) -> list[str]:
    """Return what tells the columns of a grid apart: "Monday" of "When are you free? [Monday]"."""
    found = [_BRACKETED.search(header) for header in headers]
    if len({each[1] for each in found if each}) == len(headers):
        return [each[1].strip() for each in found if each]
    if len(headers) < 2:
        return list(headers)
    # Only whole words are cut, so that "Tuesday" and "Thursday" keep their T.
    start = len(
        re.sub(r"(?:[A-Za-z0-9:/]+|\d[\d-]*|周|星期)$", "", os.path.commonprefix(list(headers)))
    )
    return [header[start:].strip(_EDGES) or header for header in headers]
