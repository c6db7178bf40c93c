import os
import re

import pytest


@pytest.fixture(scope="session")
def server(launch, tmp_path_factory):
    """A real server, in a folder of its own that is also its place for temporary files."""
    folder = tmp_path_factory.mktemp("server")
    process = launch(
        "serve", "--no-browser", "--port", 0, cwd=folder, env=os.environ | {"TMPDIR": str(folder)}
    )
    yield re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())[0]
    process.terminate()
    assert process.communicate() == ("", ""), "the server logs nothing"
    assert not list(folder.iterdir()), "the server writes nothing"
