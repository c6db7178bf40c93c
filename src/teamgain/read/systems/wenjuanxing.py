"""问卷星: six columns of its own, and then questions numbered as "1、"."""

import re

from teamgain.read.systems.export import RECORD, Label, SystemExport, Top

_QUESTION = re.compile(r"(\d+)[、.]\s*(.*)")


def recognise(top: Top, at: int) -> SystemExport | None:
    header = top[at]
    asked = [i for i, text in enumerate(header) if _QUESTION.fullmatch(text)]
    if header[0] not in ("序号", "序號") or not asked:
        return None
    labels = [Label(text) for text in header]
    for i, text in enumerate(header[1 : asked[0]], 1):
        labels[i] = Label(text, kind=None if "提交" in text or "名" in text else RECORD)
    # Only the first column of a grid or of a split multiple choice repeats the question.
    numbers = {i: re.split("[、.]", header[i])[0] for i in asked}
    question = ""
    for i in asked:
        text = _QUESTION.sub(r"\2", header[i])
        if numbers.get(i - 1) == numbers[i] and question:
            item = text.removeprefix(question).removeprefix("—")
            item = re.sub("^[(（](.*)[)）]$", r"\1", item)
            labels[i] = Label(header[i], f"{question} [{item}]")
        elif numbers.get(i + 1) == numbers[i] and (
            parts := re.fullmatch(r"(.*)—(.+)|(.*)[(（](.+)[)）]", text)
        ):
            question = parts[1] or parts[3] or ""
            labels[i] = Label(header[i], f"{question} [{parts[2] or parts[4]}]")
        else:
            question = ""
    return SystemExport("问卷星", at, at + 1, labels)
