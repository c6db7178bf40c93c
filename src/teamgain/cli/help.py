"""`--help`: examples first, then the flags under what a person wants to do, in their language."""

import shutil
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from typer.core import TyperCommand, TyperGroup

from teamgain.cli.options import OTHER, SAVING
from teamgain.cli.usage import unexpected, unknown_command
from teamgain.model.options.display import Group
from teamgain.report.formats.columns import wrapped
from teamgain.text.language import later, say

WIDEST, WIDEST_FLAGS, NARROWEST_HELP = 100, 26, 24
_MOST_USED = later("Most used")
_HEADINGS = (_MOST_USED, *(group.value for group in Group), SAVING, OTHER)
_CLASS = "teamgain split example-class --projects example-projects"


class Manual(NamedTuple):
    """What a command does, the flags that most of its users need, and how it is typed."""

    says: str
    common: str = ""
    examples: Sequence[str] = ()


MANUALS = {
    "form": Manual(
        later("Form the best team for a task."),
        "--need --size --include --exclude --alternatives --output",
        (
            "teamgain form example --need SQL,React --size 4",
            'teamgain form example --need "2xSQL,UX design" --size 4-6 -o team.xlsx',
        ),
    ),
    "split": Manual(
        later("Split everyone into teams, or among projects."),
        "--size --teams --projects --need --work-with --free --alternatives --output",
        (
            "teamgain split example --size 4-5 --need SQL -o teams.xlsx",
            f'{_CLASS} --work-with "Work with" --free Free --alternatives 3',
        ),
    ),
    "staff": Manual(
        later("Form one team for each task, with nobody on two."),
        "--size --max-teams --need --output",
        (
            "teamgain staff example example-tasks",
            "teamgain staff example example-tasks --max-teams 2 -o teams.xlsx",
        ),
    ),
    "score": Manual(
        later("Score a team, or a table of teams, that you already have."),
        "--team --teams --tasks --need --output",
        (
            'teamgain score example --team "Leo Brandt,李明" --need SQL',
            "teamgain score example --teams teams.xlsx --spread office",
        ),
    ),
    "inspect": Manual(
        later("Show what was read from a roster, and how."),
        "--column --scale --sheet",
        ("teamgain inspect example-class", 'teamgain inspect example --column "office=skills"'),
    ),
    "tradeoff": Manual(
        later("Show the best team of each size, and the λ at which it wins."),
        "--need --size --output",
        (
            "teamgain tradeoff example --need SQL,React",
            "teamgain tradeoff example --size 3-8 -o sizes.html",
        ),
    ),
    "batch": Manual(
        later("Solve many tasks, each on its own. Run it again to resume."),
        "--output --size --method --workers",
        (
            "teamgain batch example example-tasks -o best.jsonl",
            "teamgain batch example example-tasks --method gtga --workers 1 -o gtga.jsonl",
        ),
    ),
    "generate": Manual(later("Write a random roster, as in the paper's experiments.")),
    "reproduce": Manual(later("Run the paper's experiments, and compare with its claims.")),
    "serve": Manual(later("Open a web page, on this computer only, that does the whole job.")),
}


def _section(heading: str, lines: Sequence[str]) -> list[str]:
    return ["", say("{heading}:", heading=heading), *lines] if lines else []


def _width() -> int:
    return min(WIDEST, shutil.get_terminal_size().columns - 1)


def _entries(entries: Sequence[tuple[str, str]], widest: int = WIDEST_FLAGS) -> list[str]:
    """Return terms with their help beside them, or below a term that is too long."""
    indent = max(2, min(widest + 2, _width() - NARROWEST_HELP)) + 2
    lines = []
    for term, says in entries:
        own = [" " * indent + line for line in wrapped(says, max(10, _width() - indent))]
        if own and len(term) + 4 <= indent:
            own[0] = f"  {term}".ljust(indent) + own[0][indent:]
        else:
            own.insert(0, f"  {term}")
        lines += own
    return lines


def _flag(parameter: Any) -> tuple[str, str]:
    term = " ".join(filter(None, [", ".join(sorted(parameter.opts, key=len)), parameter.metavar]))
    return term, parameter.help + (say(" (required)") if parameter.required else "")


def _help_flag() -> tuple[str, str]:
    return "-h, --help", say("Show this message and exit.")


class Command(TyperCommand):
    allow_extra_args = True  # They are refused below, in the user's language.

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if rest := super().parse_args(ctx, args):
            raise unexpected(rest)
        return rest

    def get_help(self, ctx: Any) -> str:
        manual, sections = MANUALS[str(self.name)], defaultdict(list)
        parameters: list[Any] = self.params
        arguments = [p for p in parameters if p.param_type_name == "argument"]
        flags = {max(p.opts, key=len): p for p in parameters if p not in arguments}
        sections[_MOST_USED] = [_flag(flags.pop(flag)) for flag in manual.common.split()]
        for parameter in flags.values():
            sections[parameter.rich_help_panel if manual.common else OTHER].append(_flag(parameter))
        sections[OTHER].append(_help_flag())
        names = (p.metavar if p.required else f"[{p.metavar}]" for p in arguments)
        lines = [
            say("Usage: {command}", command=" ".join([ctx.command_path, *names, "[OPTIONS]"])),
            "",
            *wrapped(say(manual.says), _width()),
            *_section(say("Examples"), [f"  {example}" for example in manual.examples]),
            *_section(say("Arguments"), _entries([(p.metavar, p.help) for p in arguments])),
        ]
        for heading in _HEADINGS:
            title = say("Options") if not manual.common else say(heading)
            lines += _section(title, _entries(sections[heading]))
        return "\n".join(lines)


class CommandList(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in MANUALS:
            raise unknown_command(args[0], list(MANUALS))
        return super().resolve_command(ctx, args)

    def get_help(self, ctx: Any) -> str:
        commands = [(name, say(manual.says)) for name, manual in MANUALS.items()]
        lines = [
            say("Usage: {command}", command="teamgain COMMAND [OPTIONS]"),
            "",
            say("Form teams whose members learn the most from each other."),
            "",
            say("Try the bundled, made-up roster:"),
            f"  {MANUALS['form'].examples[0]}",
            say("Or do it all in a web page:"),
            "  teamgain serve",
            *_section(say("Commands"), _entries(commands, 12)),
            *_section(say("Options"), _entries([*map(_flag, self.params), _help_flag()], 12)),
        ]
        return "\n".join(lines)
