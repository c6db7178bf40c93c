"""Exports of known systems. Each is recognised by its structure, whatever its language.

A system's file has one function, `recognise(top, at)`: given the first rows and the one that may
be the header, it returns a `SystemExport` or None.
"""

from teamgain.read.systems import (
    artemis,
    blackboard,
    brightspace,
    canvas,
    google_forms,
    microsoft_forms,
    moodle,
    qualtrics,
    surveymonkey,
    wenjuanxing,
)
from teamgain.read.systems.export import SystemExport, Top

# Those with the most telling structure come first.
_SYSTEMS = (
    *(qualtrics, surveymonkey, canvas, blackboard, brightspace, microsoft_forms),
    *(wenjuanxing, google_forms, artemis, moodle),
)


def recognise(top: Top, at: int) -> SystemExport | None:
    return next(filter(None, (system.recognise(top, at) for system in _SYSTEMS)), None)
