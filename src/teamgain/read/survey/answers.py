"""What all answers to a survey share: ways to say "nothing", and the labels of a grid."""

import os
import re
from collections.abc import Sequence

from teamgain.text.strings import fold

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
_BRACKETED = re.compile(r"[\[【（(]([^\[\]【】]+)[\]】）)]\s*$")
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


def labels(headers: Sequence[str]) -> list[str]:
    """Return what tells the columns of a grid apart: "Monday" of "When are you free? [Monday]"."""
    found = [_BRACKETED.search(header) for header in headers]
    if len({each[1] for each in found if each}) == len(headers):
        return [each[1].strip() for each in found if each]
    if len(headers) < 2:
        return list(headers)
    # Only whole words are cut, so that "Tuesday" and "Thursday" keep their T.
    start = len(re.sub(r"(?:[A-Za-z0-9:]+|周|星期)$", "", os.path.commonprefix(list(headers))))
    return [header[start:].strip(_EDGES) or header for header in headers]
