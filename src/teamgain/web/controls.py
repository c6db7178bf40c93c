"""What the page calls each option, and messages in those words."""

import re
from typing import Any

from teamgain.model.options.display import Group
from teamgain.read.flags import READING
from teamgain.report.exports.export import ID_FIELDS, TITLES
from teamgain.request.validation import all_options
from teamgain.text.language import current_language, later, remarked, say, sentences

_EXPORT_LABELS = {
    "--course": later("Course short name"),
    "--show": later("Also show"),
    "--id-column": later("Column of IDs"),
    "--group-set": later("Name of the group set"),
    **{f"--export {kind}": title for kind, title in TITLES.items()},
}
_FLAG = re.compile(r"""(?<![\w"-])(--export [a-z-]+|--[a-z][a-z-]*)( "[^"]*"| '[^']*'| FILE)?""")
_BESIDE_QUOTES = re.compile(" (?=“)|(?<=”) ")
_SENTENCE = re.compile(r'(?:"[^"]*"|“[^”]*”|[^.。]|\.(?!\s|$))+[.。]?\s*')
_SETTLES_DOUBT = re.compile(r"--(?:column|scale) [\"']")


def options_view() -> dict[str, Any]:
    """Return what the page builds its controls from. It translates the words itself."""
    options = [
        {
            "name": name,
            "label": option.label,
            "group": option.group.name,
            "jobs": option.jobs,
            "repeats": option.shape.repeats,
            "reads": option in READING,
            "optional": option.shape.default is None,
            "placeholder": option.placeholder,
            "offer": option.offer and option.offer._asdict(),
            **option.control._asdict(),
        }
        for name, option in all_options().items()
    ]
    groups = [(group.name, group.value) for group in Group]
    exports = [(kind, title, [*ID_FIELDS.get(kind, {}).items()]) for kind, title in TITLES.items()]
    return {"options": options, "groups": groups, "exports": exports}


def for_page(message: str) -> str:
    """Name the page's controls where a message names the command's flags."""
    if "--" not in message:
        return message
    if _SETTLES_DOUBT.search(message):
        kept = [each for each in _SENTENCE.findall(message) if not _SETTLES_DOUBT.search(each)]
        if kept:
            message = sentences(["".join(kept).strip(), say("You can correct this below.")])
    named = _FLAG.sub(_as_control, message)
    return _BESIDE_QUOTES.sub("", named) if current_language() == "zh" else named


def _as_control(found: re.Match[str]) -> str:
    """A flag's value is dropped, unless it is also what to type into the control."""
    flag, value = found.groups()
    option = next((each for each in all_options().values() if each.flag == flag), None)
    label = option.label if option else _EXPORT_LABELS.get(flag)
    if label is None:
        return found[0]
    is_typed = value and option and option not in READING and option.control.kind == "texts"
    return remarked(f"“{say(label)}”", value[2:-1]) if is_typed else f"“{say(label)}”"
