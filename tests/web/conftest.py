import os
import re
import shutil

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    # Each of these starts a renderer for every window.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
]
expect.set_options(timeout=60_000)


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


@pytest.fixture
def client(server):
    with httpx.Client(base_url=f"{server}/api", timeout=120, trust_env=False) as client:
        yield client


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, server):
    """Open the page in a new browser profile. A console error or a foreign request fails."""
    problems, contexts = [], []

    def listen(said):
        # The browser itself logs a refusal of bad input, which the page shows.
        if said.type == "error" and "status of 400" not in said.text:
            problems.append(said.text)

    def visit(lang="en", width=1366, address=server):
        context = browser.new_context(locale=lang, viewport={"width": width, "height": 768})
        contexts.append(context)
        context.set_default_timeout(60_000)
        context.on("console", listen)
        context.on("weberror", lambda error: problems.append(error.error))
        own = (address, "blob:", "file:")
        context.on("request", lambda r: r.url.startswith(own) or problems.append(r.url))
        page = context.new_page()
        page.goto(address)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert problems == []
