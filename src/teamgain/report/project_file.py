"""A piece of work as one file, with every file that it uses inside."""

import base64

from teamgain.read.source import Source
from teamgain.report.formats.json import dumps
from teamgain.request.project_file import FORMAT, Files, Work, with_files


def as_project_file(work: Work, files: Files) -> bytes:
    document = {
        "teamgain": "project",
        "format": FORMAT,
        **work.model_dump(include=set(Work.model_fields)),
        "read": with_files(work.read, str),
        "rules": with_files(work.rules, str),
        "files": {key: _packed(files(key)) for key in work.file_keys()},
    }
    return (dumps(document) + "\n").encode()


def _packed(file: Source) -> dict[str, str]:
    """Text stays readable, so that a roster can be rescued with any editor."""
    try:
        return {"name": file.name, "text": file.data.decode()}
    except UnicodeError:
        return {"name": file.name, "base64": base64.b64encode(file.data).decode()}
