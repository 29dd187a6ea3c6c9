"""What every report must do with fingers, with keys and on paper, and a browser to try it in."""

import io
import re
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright
from pypdf import PdfReader

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
DESK, PHONE = {"width": 1280, "height": 1000}, {"width": 390, "height": 844}
CANVAS, ROWS = ".frame:visible canvas", "#objects tbody tr"
CUT_OFF = """[...document.querySelectorAll('td, p, .headline, figcaption, .legend span')].filter((one) =>
    one.getBoundingClientRect().right > innerWidth || (one.matches('td') && one.scrollWidth > one.clientWidth + 1)
).length"""


@contextmanager
def browser() -> Iterator[Page]:
    """A page on which any error, and any request for more than a file, is a fault."""
    faults: list[object] = []
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = chromium.new_page(has_touch=True)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: None if "willReadFrequently" in line.text else faults.append(line.text))
        page.on("request", lambda call: None if call.url.startswith(("file:", "blob:")) else faults.append(call.url))
        page.add_init_script("addEventListener('load', () => window.readyOnLoad = document.body.dataset.ready)")
        try:
            yield page
        finally:
            assert not faults, faults


def open_report(page: Page, report: Path, size=DESK) -> None:
    page.set_viewport_size(size)
    page.goto(report.resolve().as_uri())
    assert page.evaluate("window.readyOnLoad") == "true", "a screenshot or a print taken on load has the map"


def middle_colour(page: Page) -> list[int]:
    """Just off the middle, which a section's line crosses."""
    return page.locator(CANVAS).evaluate(
        "c => [...c.getContext('2d').getImageData(c.width / 2 - 12, c.height / 2 + 18, 1, 1).data].slice(0, 3)"
    )


def pixel_of(page: Page, place: list[float]) -> dict[str, float]:
    x, y, _ = page.evaluate("at => explorer.view.project(Vector.minus(at, explorer.site.cloud.corner))", place)
    return {"x": x, "y": y}


def scale(page: Page) -> float:
    return page.evaluate("explorer.view.pixelsPerMetre()")


def check_for_any_reader(page: Page, report: Path) -> None:
    open_report(page, report)
    text = page.locator("body").inner_text()
    assert not re.search(r"(?<![\w-])--[a-z]|(^|\s)/\w+/|NaN|undefined|null", text), text
    for part in ("#findings h2 >> nth=-1", "#legend"):
        assert page.locator(part).bounding_box()["y"] < 760, "the findings and the map are on the first screen"
    with_keys(page)
    open_report(page, report, PHONE)
    with_fingers(page)
    on_paper(page)


def with_keys(page: Page) -> None:
    controls = "button, select, input:not([type=radio]), input:checked, .frame canvas, tr[tabindex='0']"
    page.evaluate(f"window.left = new Set([...document.querySelectorAll({controls!r})].filter(one => one.offsetWidth))")
    for _ in range(page.evaluate("left.size") + 3):
        page.keyboard.press("Tab")
        page.evaluate("left.delete(document.activeElement)")
    assert page.evaluate("[...left].map(one => one.outerHTML)") == [], "Tab reaches every control"
    if page.locator(ROWS).count() > 1:
        page.locator(ROWS).first.press("ArrowDown")
        expect(page.locator(ROWS).nth(1)).to_have_attribute("aria-current", "true")
    page.get_by_role("button", name="Show the whole site").press("Enter")
    before = scale(page)
    page.locator(CANVAS).press("+")
    assert scale(page) > 1.4 * before


def with_fingers(page: Page) -> None:
    assert page.evaluate(CUT_OFF) == 0 and page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert page.locator(".headline").bounding_box()["y"] < 400 < page.locator(CANVAS).bounding_box()["y"] + 100
    page.locator(CANVAS).scroll_into_view_if_needed()
    box = page.locator(CANVAS).bounding_box()
    page.keyboard.press("Escape")
    x, y = page.evaluate(
        "[[.5, .5], [.5, .7], [.3, .5], [.5, .2]].map(([x, y]) => [x * explorer.view.width, y * explorer.view.height])"
        ".find(at => explorer.view.pointAt(...at) >= 0)"
    )
    x, y = x + box["x"], y + box["y"]
    page.touchscreen.tap(x, y)
    expect(page.locator("#readout")).to_contain_text(re.compile(r"\d, .*change"))
    expect(page.get_by_role("button", name="Copy")).to_be_visible()

    before, session = scale(page), page.context.new_cdp_session(page)
    for kind, reach in (("touchStart", 20), ("touchMove", 40), ("touchMove", 60), ("touchEnd", 0)):
        fingers = [{"x": x + side * reach, "y": y, "id": side + 1} for side in (-1, 1) if reach]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function("before => Math.abs(explorer.view.pixelsPerMetre() / before - 3) < 0.3", arg=before)


def squeezed(text: str) -> str:
    """Without spaces and ligatures."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def on_paper(page: Page) -> None:
    """From a narrow window, zoomed in, with a filter that hides every row."""
    rows = page.locator(f"{ROWS} .volume").all_text_contents()
    if rows:
        page.get_by_label("Least volume").fill("1e12")
    pages = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert [round(side) for side in pages[0].mediabox[2:]] == [595, 842]
    first, *others = (squeezed(one.extract_text()) for one in pages)
    for part in (".headline", "#findings p >> nth=-1", "#caption"):
        assert squeezed(page.locator(part).inner_text()) in first, part
    assert len(pages[0].images) == 1, "the map is on page 1"
    printed = "".join(others)
    assert [row for row in rows if squeezed(row) not in printed] == []
    assert len(rows) < 100 or printed.count("Whatandwhere") > len(rows) / 100, "the heading repeats"
    assert "Signature" in others[-1] and not re.search("Download|Drawasection|Anychange", first + printed)

    page.emulate_media(media="print")
    paper = page.locator("#paper canvas")
    assert paper.evaluate("c => Math.abs(c.clientWidth / c.clientHeight / (c.width / c.height) - 1)") < 0.01
    colours = page.locator(".legend i").evaluate_all("all => all.map(i => getComputedStyle(i).borderTopColor)")
    assert len(set(colours)) > 4 and "rgb(28, 37, 48)" not in colours, "the legends are in colour without backgrounds"
    page.emulate_media(media="null")
