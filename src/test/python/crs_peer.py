"""What pyproj says of coordinate systems, as tab-separated lines for the Java tests."""

import math
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from pyproj import CRS, Transformer
from pyproj.database import get_codes
from pyproj.exceptions import ProjError


def inside(crs: CRS) -> tuple[float, float]:
    """A longitude and latitude off the middle of a grid's area."""
    area = crs.area_of_use
    assert area is not None
    lon = math.remainder(area.west + 0.7 * ((area.east - area.west) % 360 or 360), 360)
    return lon, area.south + 0.3 * (area.north - area.south)


def on_its_base(crs: CRS) -> tuple[float, float]:
    """That point in the angles of the grid's geographic system, from its meridian."""
    base, (lon, lat) = crs.geodetic_crs, inside(crs)
    assert base is not None and base.prime_meridian is not None
    greenwich = math.degrees(base.prime_meridian.longitude * base.prime_meridian.unit_conversion_factor)
    degrees = math.degrees(base.axis_info[0].unit_conversion_factor)
    return (lon - greenwich) / degrees, lat / degrees


def in_the_grid(crs: CRS) -> tuple[float, float]:
    return Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True).transform(*on_its_base(crs))


def describe(code: str) -> None:
    """A point of a grid's area, in degrees and in the grid, and the grid's WKTs."""
    crs = CRS.from_epsg(code)
    texts = [crs.to_wkt(version) for version in ("WKT1_GDAL", "WKT1_ESRI", "WKT2_2019")]
    print(code, *inside(crs), *in_the_grid(crs), *texts, sep="\t")


@cache
def to_wgs84(base: int) -> Transformer:
    return Transformer.from_crs(base, 4326, always_xy=True)


def survey(step: int, named: list[str]) -> None:
    """Every step-th current grid and the named ones. NaN stands for what PROJ does not know either."""
    codes = sorted(get_codes("EPSG", "PROJECTED_CRS"), key=int)
    for code in dict.fromkeys(codes[::step] + named):
        crs = CRS.from_epsg(code)
        assert crs.geodetic_crs is not None
        point = there = (math.nan, math.nan)
        accuracy, esri = math.nan, ""
        with suppress(ProjError):
            esri = crs.to_wkt("WKT1_ESRI")
        with suppress(ProjError):
            point = in_the_grid(crs)
            shift = to_wgs84(crs.geodetic_crs.to_json_dict()["id"]["code"])
            there = shift.transform(*on_its_base(crs))
            used = shift if shift.definition.startswith("proj=") else shift.get_last_used_operation()
            accuracy = math.nan if "allpark" in used.description else used.accuracy
        numbers = [crs.axis_info[0].unit_conversion_factor, *inside(crs), *point, *there, accuracy]
        print(code, *(number if math.isfinite(number) else "NaN" for number in numbers), esri, sep="\t")


def heights() -> None:
    """Every current vertical and compound system: the units of x and of z, and which way z points."""
    for kind in ("VERTICAL_CRS", "COMPOUND_CRS"):
        for code in get_codes("EPSG", kind):
            axes = CRS.from_epsg(code).axis_info
            first, last = axes[0].unit_conversion_factor, axes[-1].unit_conversion_factor
            print(code, kind, first, last, axes[-1].direction, sep="\t")


def locate(line: str) -> None:
    """The WGS 84 longitude and latitude of a point in a system that is given as WKT."""
    wkt, x, y = line.split("\t")
    to_degrees = Transformer.from_crs(CRS.from_wkt(wkt), 4326, always_xy=True)
    print(*to_degrees.transform(float(x), float(y)), sep="\t")


if __name__ == "__main__":
    if sys.argv[1] == "describe":
        for argument in sys.argv[2:]:
            describe(argument)
    elif sys.argv[1] == "survey":
        survey(int(sys.argv[2]), sys.argv[3:])
    elif sys.argv[1] == "heights":
        heights()
    else:
        for row in Path(sys.argv[2]).read_text(encoding="utf-8").splitlines():
            locate(row)
