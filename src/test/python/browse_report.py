"""Uses the pages that Java tests have written, in Chromium: browse_report.py FOLDER AWKWARD_TEXT SCENE..."""

import csv
import re
import sys
from pathlib import Path

from browsing import CANVAS, ROWS, browser, check_for_any_reader, middle_colour, open_report, pixel_of
from playwright.sync_api import Page, expect

ORIGIN = (500_000, 4_000_000, 0)


def under_pointer(page: Page, right: float = 0.5, down: float = 0.5) -> list[float]:
    """The x, y and z of the point that shows at a share of the view, from the scenes' origin."""
    box = page.locator(CANVAS).bounding_box()
    page.locator(CANVAS).hover(position={"x": right * box["width"], "y": down * box["height"]})
    found = re.match(r"(\S+), (\S+), (\S+) ·", page.locator("#readout").inner_text())
    assert found, "no point shows there"
    return [float(value) - origin for value, origin in zip(found.groups(), ORIGIN, strict=True)]


def click_at(page: Page, *place: float) -> None:
    page.locator(CANVAS).click(position=pixel_of(page, [a + b for a, b in zip(place, ORIGIN, strict=True)]))


def section(page: Page, epoch: int, axis: int = 0) -> list[float]:
    """How far right, or down, an epoch's points lie in the section, in pixels."""
    path = page.locator(f"#section [data-epoch='{epoch}']").get_attribute("d")
    return [float(pair[axis]) for pair in re.findall(r"M(\S+) ([^h]+)", path)]


def downloaded(page: Page) -> list[dict[str, str]]:
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    return list(csv.DictReader(Path(download.value.path()).read_text("utf-8-sig").splitlines()))


def ground(page: Page, awkward: str) -> None:
    canvas, readout, rows = page.locator(CANVAS), page.locator("#readout"), page.locator(ROWS)
    for part in ("h1", ".warnings", "td:text('img')"):
        expect(page.locator(part)).to_have_text(awkward)
    expect(page.locator("img")).to_have_count(0)
    expect(canvas).to_have_attribute("data-note", "1 m of motion")
    expect(canvas).to_have_attribute("data-scale", "20 m")
    bar = pixel_of(page, [20, 0, 0])["x"] - pixel_of(page, [0, 0, 0])["x"]
    assert abs(float(canvas.get_attribute("data-scale-pixels")) - bar) < 0.1

    expect(rows.nth(1)).to_contain_text(
        re.compile(r"from 500040.000, .*\sto 500060.000, .*0.0002000\s±.*20.00\s±\s0.25")
    )
    page.get_by_label("Kind").select_option("displaced")
    expect(page.locator(f"{ROWS}:visible")).to_have_count(1)
    (row,) = downloaded(page)
    assert (row["id"], float(row["volume"]), row["type"]) == ("2", 0.004 * 0.05, "'=other")
    page.get_by_label("Kind").select_option("")
    page.get_by_role("button", name="Volume").click()
    expect(rows.first).to_contain_text("removed")
    page.get_by_role("button", name="Volume").click()
    expect(rows.first).to_contain_text("moved")

    click_at(page, 73, 63, 0)
    expect(rows.last).to_have_attribute("aria-current", "true")
    expect(page.locator("#section")).to_contain_text("object 3")
    under_pointer(page, 0.4, 0.9)
    expect(readout).to_contain_text(re.compile(r"50007\d\.\d\d, .* removed · change −6.00\s±\s0.10\sm"))
    page.evaluate("addEventListener('copy', () => window.copied = getSelection().toString())")
    page.get_by_role("button", name="Copy").click()
    assert page.evaluate("copied").split() == readout.inner_text().split()
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Draw a section").click()
    click_at(page, 45, 20, 0)
    click_at(page, 55, 20, 0)
    expect(page.locator("#section")).to_contain_text(re.compile("from A to B true to scale.*towards the east"))
    across, down = section(page, 0), section(page, 0, 1)
    assert abs((max(down) - min(down)) / (max(across) - min(across)) - 0.15) < 0.02, "the ridge rises 1.5 m in 10"
    page.get_by_role("button", name="Draw a section").press("Enter")
    for key in ("Enter", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#section")).to_contain_text(re.compile(r"heights stretched \d+ times.*towards the south"))

    rows.last.click()
    red, green, blue = middle_colour(page)
    assert red > 150 > green > blue, "the house is in the middle, in vermilion"
    page.get_by_label("Height change").check()
    expect(page.locator("#caption")).to_contain_text("red is loss")
    page.get_by_role("button", name="3-D view").click()
    x, y, z = under_pointer(page)
    assert 70 < x < 80 and 60 < y < 70 and z > -4, "the chosen house is in view"


def cliff(page: Page, _: str) -> None:
    canvas = page.locator(CANVAS)
    (_x, south, top), (_x, north, foot) = under_pointer(page, 0.2, 0.3), under_pointer(page, 0.8, 0.7)
    assert abs(south + north - 40) < 1.5 and abs(top + foot - 20) < 1.5, "the wall is seen face-on"
    assert north - south > 20 and top - foot > 8, "from the air's side, and it fills the view"

    page.get_by_role("button", name="Draw a section").click()
    click_at(page, 0, 22, 15)
    click_at(page, 0, 38, 15)
    expect(page.locator("#section")).to_contain_text("out of the face")
    assert max(section(page, 1, 1)) > max(section(page, 0, 1)) + 15, "along the face too, the scar lies behind it"
    click_at(page, 0, 29, 14)
    expect(page.locator(ROWS)).to_have_attribute("aria-current", "true")
    page.get_by_role("button", name="Unpin").click()

    page.locator(ROWS).click()
    red, green, blue = middle_colour(page)
    assert red > 150 > green > blue, "the slab is in the middle, in vermilion"
    assert under_pointer(page)[0] == 0
    assert min(section(page, 1)) < min(section(page, 0)) - 15, "the scar lies behind the face"
    page.get_by_role("combobox", name="Survey").select_option("After")
    assert under_pointer(page)[0] == -1
    page.get_by_label("Stable ground").check()
    red, green, blue = middle_colour(page)
    assert red > green > 100 > blue, "the slab's block does not fit the registration"
    page.get_by_role("radio", name="Distance").check()
    red, green, blue = middle_colour(page)
    assert red > 1.5 * green and red > 1.5 * blue, "a loss is red"

    for _step in range(17):
        canvas.press("ArrowLeft")
    assert middle_colour(page)[2] == 250
    page.get_by_label("Surfaces that face away").check()
    assert middle_colour(page)[2] < 100, "from behind, the wall shows only with its back faces"
    page.locator("#section svg").click()
    expect(page.get_by_role("button", name="Unpin")).to_be_visible()


def tunnel(page: Page, _: str) -> None:
    crown, floor = under_pointer(page, 0.5, 0.1)[2], under_pointer(page, 0.5, 0.9)[2]
    left, right = under_pointer(page, 0.1, 0.5)[0], under_pointer(page, 0.9, 0.5)[0]
    assert crown > 1.8 and floor < -1.8 and left * right < -3.2, "the bore is all around"
    page.locator(ROWS).click()
    _x, y, z = under_pointer(page)
    assert abs(y - 30) < 0.5 and 1.9 < z < 2.1, "the fall is seen from below, through the floor"


def empty(page: Page, _: str) -> None:
    expect(page.locator("#listing")).to_be_hidden()
    assert len(section(page, 0)) > 20


def crowded(page: Page, _: str) -> None:
    rows = page.locator(ROWS)
    page.set_viewport_size({"width": 1280, "height": 600})
    rows.nth(4).scroll_into_view_if_needed()
    scrolled = page.evaluate("scrollY")
    rows.nth(4).dblclick()
    expect(page.locator("[aria-current=true] .id")).to_have_text("5")
    assert page.evaluate("scrollY") == scrolled, "the page does not jump"
    page.get_by_role("button", name="Show the whole site").click()
    click_at(page, 50, 42, 0)
    expect(page.locator("[aria-current=true] .id")).to_have_text("263")
    row, box = page.locator("[aria-current=true]").bounding_box(), page.locator("#listing .scroll").bounding_box()
    assert box["y"] < row["y"] < box["y"] + box["height"], "the table has scrolled to it"
    page.evaluate("explorer.view.canvas.focus()")
    page.keyboard.press("+")
    whole = "({ left, top, width }) => top >= 0 && left + width <= explorer.view.width && (left > 42 || top > 110)"
    assert page.evaluate(f"explorer.view.labels.every({whole})"), "no number is cut by the edge or the buttons"
    page.get_by_role("button", name="Show the whole site").click()
    page.get_by_label("Least volume").fill("900")
    assert len(downloaded(page)) == 52 and page.evaluate("explorer.view.labels.length") > 10


def failed(page: Page, _: str) -> None:
    expect(page.locator(".headline.failed")).to_contain_text("could not be aligned")
    expect(page.locator("#findings")).not_to_contain_text("m³")
    after = "heading => getComputedStyle(heading, '::after').content"
    assert "not aligned" in page.get_by_role("heading", name="Volumes").evaluate(after), "later pages say so too"
    expect(page.locator("body")).not_to_contain_text("Offset in x")


def quarry(page: Page, zone: str) -> None:
    """The page of a real run."""
    rows, objects = page.get_by_role("row"), page.locator(ROWS)
    expect(page.locator("#findings")).to_contain_text(re.compile(r"second survey lies .*0\.(19|2)\d*\s±.*higher"))
    expect(rows.filter(has_text=zone).first.locator("[data-label^=Budget]")).to_contain_text("±")
    curve = page.get_by_role("img", name="Frequency against volume").locator("path[color]").first
    steps = [tuple(map(float, pair)) for pair in re.findall(r"([\d.]+) ([\d.]+)", curve.get_attribute("d"))]
    assert len(steps) == 3 and steps == sorted(steps) == sorted(steps, key=lambda step: step[1]), "it falls"
    arrows = "kind => explorer.site.objects.find(object => object.kind == kind).arrows.length"
    assert [page.evaluate(arrows, kind) for kind in ("displaced", "broken", "consolidated")] == [1, 3, 3]

    page.get_by_role("button", name="3-D view").click()
    displaced = objects.filter(has_text="displaced")
    expect(displaced).to_contain_text(re.compile(r"from .*\sto .* turned by (8|9)\d°.*±.*±"))
    displaced.click()
    assert abs(under_pointer(page)[0] - 14) < 1, "half way between its two places"
    expect(page.locator("#section")).to_contain_text("towards the east")
    page.get_by_label("Stable ground").check()
    red, green, _blue = middle_colour(page)
    assert green > 100 > red, "the floor between them fits the registration"


if __name__ == "__main__":
    with browser() as tab:
        for name in sys.argv[3:]:
            report = Path(sys.argv[1], f"{name}.html")
            open_report(tab, report)
            globals()[name](tab, sys.argv[2])
            if name != "tunnel":  # it adds nothing to the cliff there
                check_for_any_reader(tab, report)
    print("the report works")
