"""Keys, fingers and paper in Firefox, which Playwright cannot drive: browse_in_firefox.py REPORT..."""

import base64
import gc
import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from browsing import ROWS, squeezed
from marionette_driver import By, Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette
from pypdf import PdfReader


def browse(firefox: Marionette, report: Path) -> None:
    def value(expression: str):
        return firefox.execute_script(f"return {expression}", sandbox=None)

    def fingers(*paths: list[tuple[int, int]]) -> None:
        sources = []
        for k, path in enumerate(paths):
            moves = [{"type": "pointerMove", "x": x, "y": y, "duration": 30} for x, y in path]
            steps = [moves[0], {"type": "pointerDown", "button": 0}, *moves[1:], {"type": "pointerUp", "button": 0}]
            sources.append({"type": "pointer", "id": f"f{k}", "parameters": {"pointerType": "touch"}, "actions": steps})
        firefox.actions.perform(sources)

    firefox.navigate(report.resolve().as_uri())
    Wait(firefox, timeout=60).until(lambda _: value("document.body.dataset.ready"))
    canvas = firefox.find_element(By.CSS_SELECTOR, ".frame:not([hidden]) canvas")
    scale = value("explorer.view.pixelsPerMetre()")
    canvas.send_keys("+", Keys.ESCAPE)
    assert abs(value("explorer.view.pixelsPerMetre()") / scale - 1.5) < 0.01
    x, y = value(
        "(({left, top}) => [left + 200, top + 200])(explorer.view.canvas.getBoundingClientRect()).map(Math.round)"
    )
    fingers([(x, y)])
    assert "change" in value("readout.textContent") and not value("pinned.hidden")
    fingers([(x - 20, y), (x - 40, y)], [(x + 20, y), (x + 40, y)])
    assert abs(value("explorer.view.pixelsPerMetre()") / scale - 3) < 0.3

    rows = firefox.find_elements(By.CSS_SELECTOR, ROWS)
    rows[0].send_keys(Keys.END)
    assert rows[-1].get_attribute("aria-current") == "true"
    pdf = firefox._send_message("WebDriver:Print", {"page": {"width": 21, "height": 29.7}}, key="value")
    first, *others = PdfReader(io.BytesIO(base64.b64decode(pdf))).pages
    assert first.images and squeezed(value("caption.textContent")) in squeezed(first.extract_text())
    printed = squeezed("".join(page.extract_text() for page in others))
    volumes = value(f"[...document.querySelectorAll('{ROWS} .volume')].map(cell => cell.textContent)")
    assert [volume for volume in volumes if squeezed(volume) not in printed] == []


def main() -> None:
    with TemporaryDirectory() as scratch:
        # With port 0, Firefox chooses a free one on loopback.
        program = shutil.which("firefox-esr") or shutil.which("firefox")
        browser = Marionette(bin=program, headless=True, port=0, workspace=scratch, gecko_log=f"{scratch}/log")
        try:
            browser.start_session()
            browser.set_window_rect(width=1280, height=1000)
            for name in sys.argv[1:]:
                browse(browser, Path(name))
        finally:
            browser.cleanup()
    print("Firefox shows it")


if __name__ == "__main__":
    main()
    gc.collect()  # the driver's profile cannot remove itself once Python is ending
