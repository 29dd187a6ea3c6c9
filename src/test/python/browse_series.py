"""Uses the report of SeriesTest's quarry in Chromium, as a reader would: browse_series.py REPORT."""

import re
import sys
from pathlib import Path
from statistics import median

from browsing import CANVAS, ROWS, browser, check_for_any_reader, middle_colour, open_report, pixel_of
from playwright.sync_api import Page, expect


def redness(page: Page) -> float:
    """The median of red less blue over the pit. One place in twenty passes its level of detection by chance."""
    pixels = page.locator(CANVAS).evaluate(
        "c => [...c.getContext('2d').getImageData(c.width / 2 - 40, c.height / 2 - 40, 80, 80).data]"
    )
    return median(red - blue for red, blue in zip(pixels[0::4], pixels[2::4], strict=True))


def browse(page: Page) -> None:
    history, now = page.locator("#history"), page.locator("#now")
    expect(now).to_have_text("2024-04-20")
    expect(page.locator(".headline")).to_contain_text("From 2024-03-01 to 2024-04-20")
    pit = page.locator("#gallery figure").filter(has_text="removed").locator(".legend")
    expect(pit).to_contain_text("2024-03-31")  # the survey that first showed it
    for row in page.locator(ROWS).all():
        row.click()
        expect(history).not_to_contain_text("Unchanged")

    page.locator(ROWS).filter(has_text="removed").click()
    expect(now).to_have_text("2024-03-31")
    expect(history).to_contain_text("Changed suddenly, between 2024-03-21 and 2024-03-31")
    assert redness(page) > 30, "the pit is in the middle, in red"
    page.get_by_role("slider").press("ArrowLeft")
    expect(now).to_have_text("2024-03-21")
    assert abs(redness(page)) < 20, "an epoch earlier it is not there"

    page.get_by_role("button", name="Show the whole site").click()
    page.locator(CANVAS).click(position=pixel_of(page, [500011, 4649787, 0]))
    expect(history).to_contain_text(
        re.compile(r"steadily, began between 2024-03.*, now .* by .?[234]\.\d+\s±.*mm per day")
    )
    assert history.locator(".dots").first.get_attribute("d").count("M") == 6

    # The same place, had the last survey missed it.
    page.evaluate("for (const name of ['distance5', 'motion5']) explorer.site.cloud.values[name].fill(NaN)")
    page.get_by_role("slider").press("End")
    expect(history).to_contain_text(re.compile(r"last measured in 2024-04-10\."))
    page.locator(ROWS).filter(has_text="removed").click()
    page.get_by_role("slider").press("End")
    for layer in ("Distance", "Latest rate"):
        page.get_by_role("radio", name=layer).check()
        red, green, blue = middle_colour(page)
        assert red > blue > green + 20, "what was not measured is pink, not grey"

    page.get_by_label("Trend").check()
    expect(page.locator("#legend")).to_contain_text("speeding up")
    page.get_by_role("button", name="Play").click()
    expect(now).to_have_text("2024-03-01")


if __name__ == "__main__":
    with browser() as tab:
        open_report(tab, Path(sys.argv[1]))
        browse(tab)
        check_for_any_reader(tab, Path(sys.argv[1]))
    print("browsed")
