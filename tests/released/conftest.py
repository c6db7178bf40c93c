import json
import shutil

import pytest

from tests.released.cases import FILES, RECORD


@pytest.fixture(scope="session")
def record():
    return json.loads(RECORD.read_bytes())


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """Each test works on its own copy of the files."""
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
