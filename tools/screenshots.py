"""Retake the screenshots in docs/images from the bundled class: `python -m tools.screenshots`.

It needs Chromium on the PATH, and a Chinese font. It saves NAME.png and NAME.zh.png.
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
WINDOW = {"width": 1366, "height": 790}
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
    """Go from upload to handout. Yield each picture's name, and its part of the window, or None."""
    page.click("#example-class")
    page.wait_for_selector("#next:enabled")
    yield "read", {"x": 0, "y": 0, "width": WINDOW["width"], "height": 520}
    page.click("#next")
    for offer in ("free", "not_with", "work_with", "balance-0"):
        page.click(f"#offer-{offer}")
    page.wait_for_selector("#priority-up-balance")
    yield "ask", None
    page.click("#solve")
    page.wait_for_selector("#take-1")
    yield "compare", None
    page.click("#compare")
    page.locator(".seat.lower").first.click()
    page.click("#why")
    page.wait_for_selector("#wishes")
    yield "why", None
    page.click("#next")
    page.wait_for_selector("#safe .badge")
    yield "handout", page.locator("main").bounding_box()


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
            for name, clip in steps(page):
                page.mouse.move(0, 0)
                path = FOLDER / (f"{name}.png" if code == "en" else f"{name}.{code}.png")
                save(page.screenshot(clip=clip, full_page=bool(clip)), path)
                print(path.name)


if __name__ == "__main__":
    main()
