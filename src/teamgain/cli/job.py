"""What every solving command does around its call: read the inputs first, and deliver after."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from teamgain.cli.options import Output, Reading, Ruling
from teamgain.cli.terminal import tell
from teamgain.examples import bundled
from teamgain.model.request import parse_pairs
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.model.roster import Roster
from teamgain.model.text import fold
from teamgain.read.roster import read_roster
from teamgain.read.rules import read_rules
from teamgain.report import lms
from teamgain.report.files import check_target
from teamgain.report.json import dumps
from teamgain.report.save import as_bytes, kind_of_file, save
from teamgain.text.language import say

_NEXT_PAIR = re.compile(r"(?<=\d)[,;]\s*(?=[^=]*[^\d\s=.,][^=]*=)")


def located(name: str) -> str:
    """Return the path of a bundled example that `name` names, unless a file has that name."""
    return str(bundled(name)) if bundled(name) and not Path(name).is_file() else name


def load_roster(file: str, reading: Reading) -> Roster:
    options: Any = {
        **vars(reading),
        "alias": dict(parse_pairs(reading.alias or (), "--alias Postgres=PostgreSQL")),
    }
    roster = read_roster(located(file), **options)
    for warning in roster.warnings:
        tell(say("Warning: {warning}", warning=warning))
    return roster


def load(
    file: str,
    reading: Reading,
    ruling: Ruling,
    output: str | None,
    more_inputs: Iterable[str | None] = (),
) -> tuple[Roster, dict[str, Any]]:
    """Return the roster, and the rules as the library takes them."""
    rules = read_rules(ruling.rules) if ruling.rules else {}
    flags = {key: value for key, value in vars(ruling).items() if value is not None and value != []}
    for key, name, example in (
        ("weight", "weights", "--weight SQL=2"),
        ("budget", "budget", "--budget rate=3000"),
    ):
        texts = [part for text in flags.pop(key, ()) for part in _NEXT_PAIR.split(text)]
        if pairs := dict(parse_pairs(texts, example)):
            kept = {k: v for k, v in rules.get(name, {}).items() if fold(k) not in map(fold, pairs)}
            rules[name] = kept | pairs
    flags.pop("rules", None)
    rules |= flags
    wishes = rules.pop("wishes_column", None)
    reading.wishes_column = reading.wishes_column or wishes
    if output:
        ties = rules.get("ties")
        check_target(
            output, [file, ruling.rules, None if isinstance(ties, list) else ties, *more_inputs]
        )
    return load_roster(file, reading), rules


def prepare(
    file: str,
    reading: Reading,
    ruling: Ruling,
    output: Output,
    more_inputs: Iterable[str | None] = (),
    is_tradeoff: bool = False,
) -> tuple[Roster, dict[str, Any]]:
    """Load, and find now what would stop the result from being written."""
    if output.output or output.export:
        kind_of_file(output.output or "-.csv", output.export, is_tradeoff)
    roster, rules = load(file, reading, ruling, output.output, more_inputs)
    if output.export:
        lms.id_column(roster, output.export)
    if output.export == "moodle" and not output.course:
        lms.course_column(roster)
    return roster, rules


def deliver(result: Result | Teams | Tradeoff, output: Output) -> None:
    if output.export and not output.output:
        sys.stdout.write(as_bytes(result, output.export, output.course).decode())
        return
    text = dumps(result.to_dict()) if output.as_json else str(result)
    try:
        if output.output:
            save(result, output.output, export=output.export, course=output.course)
            tell(say("Saved {file}", file=output.output))
    finally:
        print(text)
