"""MkDocs hooks: copy `examples/`, to which pages link, and list the options in api.md."""

import html
from pathlib import Path

from mkdocs.structure.files import File

import teamgain
from teamgain.request.validation import all_options

EXAMPLES = Path(__file__).parents[1] / "examples"


def on_files(files, config):
    for path in sorted(EXAMPLES.iterdir()):
        files.append(File.generated(config, f"examples/{path.name}", abs_src_path=str(path)))
    return files


def on_page_markdown(markdown, **_):
    markdown = markdown.replace("](../examples/", "](examples/")
    return markdown.replace("<!-- options -->", options_table())


def options_table():
    rows = ["| Keyword | Taken by | Meaning |", "|---|---|---|"]
    for name, option in sorted(all_options().items()):
        takers = ", ".join(job for job in option.jobs if job in teamgain.__all__)
        rows.append(f"| `{name}` | {takers} | {html.escape(option.help, quote=False)} |")
    return "\n".join(rows)
