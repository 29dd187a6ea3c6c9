"""Uses pages of ChangeReportTest or QuarryTest in Chromium: browse_report.py FOLDER AWKWARD_TEXT SCENE..."""

import re
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
CENTRE_PIXEL = "c => [...c.getContext('2d').getImageData(c.width / 2, c.height / 2, 1, 1).data]"


def under_pointer(page: Page, right: float = 0.5, down: float = 0.5) -> list[float]:
    """The x, y and z of the point that shows at a share of the 3-D view, from the scenes' origin."""
    canvas = page.locator("#space canvas")
    box = canvas.bounding_box()
    assert box
    canvas.hover(position={"x": right * box["width"], "y": down * box["height"]})
    found = re.match(r"x (\S+), y (\S+), z (\S+) ", page.locator("#space .readout").inner_text())
    assert found, "no point shows there"
    return [float(value) - origin for value, origin in zip(found.groups(), (500_000, 4_000_000, 0), strict=True)]


def section(page: Page, epoch: str) -> list[float]:
    """How far right an epoch's points lie in the section, in pixels."""
    return [float(x) for x in re.findall(r"M(\S+) ", page.locator(f"#section .{epoch}").get_attribute("d") or "")]


def ground(page: Page, awkward: str) -> None:
    canvas, readout, scale = (page.locator(f"#plan {name}") for name in ("canvas", ".readout", ".scale-bar"))
    rows = page.locator("#objects tbody tr")
    assert page.evaluate("window.readyOnLoad") == "true", "a screenshot or a print taken on load has the map"
    expect(page.locator(".warnings")).to_have_text(awkward)
    expect(page.get_by_role("cell", name=awkward, exact=True)).to_have_count(1)
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("#plan .legend")).to_contain_text("removed")
    expect(page.locator("#plan .note")).to_have_text("1 m of motion")
    expect(scale).to_have_text("10 m")

    page.get_by_role("button", name="Volume").click()
    expect(rows.first).to_contain_text("removed")
    page.get_by_role("button", name="Volume").click()
    expect(rows.first).to_contain_text("moved")

    expect(rows.nth(1)).to_contain_text("0.0002")
    rows.last.click()
    expect(scale).to_have_text("5 m")
    red, green, blue, _ = canvas.evaluate(CENTRE_PIXEL)
    assert red > 150 > green > blue, "the removed house is in the middle, in vermilion"
    canvas.hover()
    expect(readout).to_contain_text("x 500075.0, y 4000065.0 · removed · height change about −6")

    page.mouse.down()
    box = canvas.bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + box["height"] / 2)
    page.mouse.up()
    canvas.hover()
    expect(readout).to_contain_text("stable")
    page.mouse.wheel(0, 600)
    expect(scale).to_have_text("10 m")

    page.get_by_label("Height change").check()
    expect(page.locator("#plan .legend")).to_contain_text("above 3 m")

    page.get_by_role("tab", name="3-D view").click()
    x, y, z = under_pointer(page)
    assert 70 < x < 80 and 60 < y < 70 and z > -4, "the chosen house is in view"
    rows.nth(1).click()
    assert max(page.locator("#space canvas").evaluate(CENTRE_PIXEL)[:3]) < 120, "an arrow crosses the middle"
    page.locator("#space").get_by_label("Arrows").uncheck()
    assert min(page.locator("#space canvas").evaluate(CENTRE_PIXEL)[:3]) > 120


def cliff(page: Page, _: str) -> None:
    canvas = page.locator("#space canvas")
    (_x, south, top), (_x, north, foot) = under_pointer(page, 0.2, 0.3), under_pointer(page, 0.8, 0.7)
    assert abs(south + north - 40) < 1.5 and abs(top + foot - 20) < 1.5, "the wall is seen face-on"
    assert north - south > 20 and top - foot > 8, "from the air's side, and it fills the view"

    page.locator("#objects tbody tr").click()
    red, green, blue, _alpha = canvas.evaluate(CENTRE_PIXEL)
    assert red > 150 > green > blue, "the slab is in the middle, in vermilion"
    assert under_pointer(page)[0] == 0
    expect(page.locator("#section")).to_contain_text("towards the east")
    assert min(section(page, "after")) < min(section(page, "before")) - 15, "the scar lies behind the face"
    page.get_by_label("Epoch").select_option("After")
    assert under_pointer(page)[0] == -1
    page.locator("#space").get_by_label("Distance").check()
    red, green, blue, _alpha = canvas.evaluate(CENTRE_PIXEL)
    assert red > 1.5 * green and red > 1.5 * blue, "a loss is red"

    page.get_by_label("Stable ground").check()
    red, green, blue, _alpha = canvas.evaluate(CENTRE_PIXEL)
    assert red > green > 100 > blue, "the slab's block does not fit the registration"
    page.locator("#space").get_by_label("Distance").check()

    canvas.click(position={"x": 60, "y": 300})
    expect(page.locator("#section")).to_contain_text("Where you clicked")
    assert len({*section(page, "before"), *section(page, "after")}) == 1, "there the wall is as it was"

    for _step in range(17):
        canvas.press("ArrowLeft")
    page.wait_for_function(f"() => ({CENTRE_PIXEL})(document.querySelector('#space canvas'))[2] == 250")
    page.get_by_label("Back faces").check()
    assert canvas.evaluate(CENTRE_PIXEL)[2] < 100, "from behind, the wall shows only with its back faces"


def tunnel(page: Page, _: str) -> None:
    crown, floor = under_pointer(page, 0.5, 0.1)[2], under_pointer(page, 0.5, 0.9)[2]
    left, right = under_pointer(page, 0.1, 0.5)[0], under_pointer(page, 0.9, 0.5)[0]
    assert crown > 1.8 and floor < -1.8 and left * right < -3.2, "the bore is all around"
    page.locator("#objects tbody tr").click()
    expect(page.locator("#space canvas")).to_be_visible()
    _x, y, z = under_pointer(page)
    assert abs(y - 30) < 0.5 and 1.9 < z < 2.1, "the fall is seen from below, through the floor"


def quarry(page: Page, zone: str) -> None:
    """The page of a real run."""
    rows, objects = page.get_by_role("row"), page.locator("#objects tbody tr")
    expect(rows.filter(has_text=zone)).to_contain_text("±")
    expect(rows.filter(has_text="Offset in z")).to_contain_text(re.compile(r"0\.(19|2)"))
    matrix = page.locator("h2:text('Matrix') ~ div").first.locator("td").all_inner_texts()
    assert len(matrix) == 16 and abs(float(matrix[0]) - 1) < 1e-4 and float(matrix[15]) == 1
    curve = page.get_by_role("img", name="Frequency against volume").locator("path[color]").first
    steps = [tuple(map(float, pair)) for pair in re.findall(r"([\d.]+) ([\d.]+)", curve.get_attribute("d") or "")]
    assert len(steps) == 3 and steps == sorted(steps) == sorted(steps, key=lambda step: step[1]), "it falls"
    expect(page.locator("#plan .note")).not_to_contain_text(re.compile(r"\d\d m of motion"))
    arrows = "kind => JSON.parse(data.textContent).objects.find(object => object.kind == kind).arrows.length"
    assert [page.evaluate(arrows, kind) for kind in ("displaced", "broken", "consolidated")] == [1, 3, 3]

    page.get_by_role("tab", name="3-D view").click()
    canvas, readout = page.locator("#space canvas"), page.locator("#space .readout")
    displaced = objects.filter(has_text="displaced")
    expect(displaced).to_have_attribute("title", re.compile(r"volume ±.* turned by (8|9)\d°"))
    displaced.click()
    assert max(canvas.evaluate(CENTRE_PIXEL)[:3]) < 160, "its arrow crosses the middle"
    assert abs(under_pointer(page)[0] - 14) < 1, "half way between its two places"
    expect(page.locator("#section")).to_contain_text("towards the east")
    for share in (0.29, 0.71):
        under_pointer(page, share, 0.5)
        expect(readout).to_contain_text(re.compile(r"moved · .*motion \(1\d, "))

    page.locator("#space").get_by_label("Arrows").uncheck()
    page.get_by_label("Stable ground").check()
    red, green, _blue, _alpha = canvas.evaluate(CENTRE_PIXEL)
    assert green > 100 > red, "the floor between them fits the registration"


SCENES = {"ground": ground, "cliff": cliff, "tunnel": tunnel, "quarry": quarry}


def main() -> None:
    faults: list[object] = []
    folder = Path(sys.argv[1]).resolve()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "console", lambda message: None if "willReadFrequently" in message.text else faults.append(message.text)
        )
        page.on("request", lambda call: None if call.url.startswith(folder.as_uri()) else faults.append(call.url))
        page.add_init_script("addEventListener('load', () => window.readyOnLoad = document.body.dataset.ready)")
        for name in sys.argv[3:]:
            page.goto((folder / f"{name}.html").as_uri())
            try:
                SCENES[name](page, sys.argv[2])
            finally:
                assert not faults, faults
    print("the report works")


if __name__ == "__main__":
    main()
