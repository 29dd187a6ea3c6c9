"""Uses the report of SeriesTest's quarry in Chromium, as a reader would: browse_series.py REPORT."""

import re
import shutil
import sys
from pathlib import Path

from browse_report import CENTRE_PIXEL, QUIET
from playwright.sync_api import Page, expect, sync_playwright


def browse(page: Page) -> None:
    canvas, history, now = page.locator("canvas"), page.locator("#history"), page.locator("#now")
    expect(now).to_have_text("2024-04-20.las")

    page.get_by_role("row").filter(has_text="removed").click()
    expect(now).to_have_text("2024-03-31.las")
    expect(history).to_contain_text("Sudden, onset about 2024-03-26")
    red, _, blue, _ = canvas.evaluate(CENTRE_PIXEL)
    assert red > blue + 30, "the pit is in the middle, in red"
    page.get_by_role("slider").press("ArrowLeft")
    expect(now).to_have_text("2024-03-21.las")
    red, _, blue, _ = canvas.evaluate(CENTRE_PIXEL)
    assert abs(red - blue) < 20, "an epoch earlier it is not there"

    page.get_by_role("button", name="Return to the first view").click()
    x, y, _ = page.evaluate("series.view.project(Vector.minus([500011, 4649787, 0], series.cloud.corner))")
    canvas.click(position={"x": x, "y": y})
    expect(history).to_contain_text(re.compile(r"Steady, onset about 2024-03-\d\d, now .?[34](\.\d)? mm/day"))
    expect(history.locator("figure").first.locator("circle")).to_have_count(6)

    page.get_by_label("Trend").check()
    expect(page.locator(".series .legend")).to_contain_text("accelerating")
    page.get_by_role("button", name="Play").click()
    expect(now).to_have_text("2024-04-20.las")


if __name__ == "__main__":
    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        faults: list[object] = []
        tab.on("pageerror", lambda fault: faults.append(fault))
        tab.goto(Path(sys.argv[1]).as_uri())
        browse(tab)
        assert not faults, faults
    print("browsed")
