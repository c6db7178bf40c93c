"""Retake the screenshots in docs/images from the bundled class: `python -m tools.screenshots`.

It needs Chromium on the PATH. Each picture is saved in each language, as NAME.png and NAME.zh.png.
"""

import io
import shutil
import socket
import threading
from contextlib import contextmanager
from pathlib import Path

import uvicorn
from PIL import Image
from playwright.sync_api import sync_playwright

from teamgain.text.catalogue import languages
from teamgain.web.app import create_app

FOLDER = Path(__file__).parents[1] / "docs" / "images"
WINDOW = {"width": 1280, "height": 760}
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
COLOURS = 96
PATIENCE_MS = 120_000


@contextmanager
def served():
    listener = socket.create_server(("127.0.0.1", 0))
    server = uvicorn.Server(uvicorn.Config(create_app(), log_level="critical"))
    thread = threading.Thread(target=server.run, args=([listener],))
    thread.start()
    try:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
    finally:
        server.should_exit = True
        thread.join()


def steps(page):
    """Go from upload to handout. Yield each picture's name, and the part of the page to take."""
    page.wait_for_selector("#example-class")
    yield "upload", page.locator(".welcome")
    page.click("#example-class")
    page.wait_for_selector("#next:enabled")
    yield "read", page
    page.click("#next")
    for offer in ("free", "not_with", "work_with", "balance-0"):
        page.click(f"#offer-{offer}")
    page.wait_for_selector("#priority-up-balance")
    yield "rules", page
    page.click("#solve")
    page.wait_for_selector("#take-1")
    yield "alternatives", page.locator(".compared")
    yield "page", page
    page.click("#compare")
    yield "board", page
    page.locator(".seat.let-down, .seat.lower").first.click()
    page.click("#why")
    page.wait_for_selector("#wishes")
    yield "why", page
    page.click("#next")
    page.wait_for_selector("#safe .badge")
    yield "handout", page


def save(picture, path):
    """A few colours are enough for a page, and make the file a third of the size."""
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def main():
    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if chromium is None:
        raise SystemExit("Install Chromium, and put it on the PATH.")
    with served() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for code in languages():
            page = browser.new_page(locale=code, viewport=WINDOW)
            page.set_default_timeout(PATIENCE_MS)
            page.goto(address)
            for name, part in steps(page):
                page.mouse.move(0, 0)
                path = FOLDER / (f"{name}.png" if code == "en" else f"{name}.{code}.png")
                save(part.screenshot(), path)
                print(path.name)


if __name__ == "__main__":
    main()
