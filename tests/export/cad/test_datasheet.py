import math

import pytest

from asymgear.errors import InputError
from asymgear.export.cad.datasheet import data_sheet
from asymgear.export.cad.options import Unit
from asymgear.pipeline.train import GearTrain
from tests.support.designs import design


def values(sheet):
    return {row.label: row.values for row in sheet.rows}


@pytest.fixture(scope="module")
def standard():
    train = GearTrain.of_pair(design([20, 41], rack={"shift": [0.3, 0.1]}, module=2, drive_angle=20))
    return train, train.meshes[0].gearset.baselines


def test_a_rack_design_has_the_textbook_dimensions(standard):
    rows, alpha = values(data_sheet(*standard)), math.radians(20)
    assert rows["Reference diameter"] == pytest.approx((40, 82))
    assert rows["Reference pressure angle, coast"] == pytest.approx((alpha, alpha))
    assert rows["Base diameter, drive"] == pytest.approx((40 * math.cos(alpha), 82 * math.cos(alpha)))
    assert rows["Root diameter"] == pytest.approx((40 - 4 * (1.25 - 0.3), 82 - 4 * (1.25 - 0.1)))
    assert rows["Circular thickness, reference circle"][0] == pytest.approx(math.pi + 4 * 0.3 * math.tan(alpha))
    roll = 20 * math.sin(alpha) - 2 * (1.25 - 0.3 - 0.38 * (1 - math.sin(alpha))) / math.sin(alpha)
    assert rows["Form diameter, coast"][0] == pytest.approx(2 * math.hypot(20 * math.cos(alpha), roll))
    assert "Bore diameter" not in rows


def test_an_optimized_pair_in_inches(rating_run):
    sheet = data_sheet(rating_run.train, tuple(gear.final.outline for gear in rating_run.gears), Unit.INCH)
    text = {label: rest for label, *rest in sheet.table().rows}
    assert text["Tip diameter"] == ["in", "4.32291", "10.00843"]
    assert text["Operating pressure angle, drive"] == ["deg", "35.0000", "35.0000"]
    assert text["Operating diametral pitch, 1/in"] == ["", "5.0800", "5.0800"]
    assert text["Base diameter, coast"][1] == f"{100 * math.cos(math.radians(20)) / 25.4:.5f}"
    assert text["Root diameter"][1] == f"{rating_run.pinion.optimized.root_diameter / 25.4:.5f}"
    assert all(diameter.endswith("000") for diameter in text["Pin diameter"][1:])
    assert not sheet.warnings


def test_given_pins_are_used_warned_of_or_refused(standard):
    sheet = data_sheet(*standard, pin_diameters=(3.5, 2.8))
    assert values(sheet)["Pin diameter"] == pytest.approx((3.5, 2.8))
    assert [warning[:33] for warning in sheet.warnings] == ["The gear's pins do not stand clea"]
    for size in (0.1, 9.0, 1e6):
        with pytest.raises(InputError, match=r"pin: .* does not suit the gear: .* Pins from 2\.\d+ to \d\.\d+ mm fit"):
            data_sheet(*standard, pin_diameters=(3.5, size))


def test_a_sheet_with_tolerances_has_their_limits_and_the_result_has_the_same():
    made = {
        "thickness_tolerance": {"upper": -0.06, "lower": -0.1},
        "tip_diameter_tolerance": {"upper": 0, "lower": -0.04},
        "center_distance_tolerance": 0.01,
    }
    train = GearTrain.of_pair(design([20, 40], module=2, rack={}, tables={"manufacturing": made}))
    rows, alpha = values(data_sheet(train, train.meshes[0].gearset.baselines)), math.radians(20)

    def limits(label):
        return {name: rows[f"{label}, {name} limit"][0] for name in ("lower", "upper")}

    assert limits("Tip diameter") == pytest.approx({"lower": 43.96, "upper": 44})
    assert limits("Centre distance") == pytest.approx({"lower": 59.99, "upper": 60.01})
    assert limits("Circular thickness, reference circle") == pytest.approx(
        {"lower": math.pi - 0.1, "upper": math.pi - 0.06}
    )
    assert limits("Circular backlash")["lower"] < 0.12 < rows["Circular backlash"][0] == pytest.approx(0.16)
    roll = 60 * math.sin(alpha) - math.sqrt(41.99**2 - (40 * math.cos(alpha)) ** 2)
    start = rows["Start of active profile (SAP) diameter, drive"][0]
    assert start == pytest.approx(2 * math.hypot(20 * math.cos(alpha), roll))
    assert rows["SAP diameter, drive, at the worst tolerances"][0] < start - 0.01
    assert (rows["Source of the thickness tolerance"][0], rows["Source of the runout tolerance"][0]) == (
        "given",
        "assumed",
    )
    stored = train.gears[0].measurements(train.gears[0].outline)
    assert stored["span"] == {"teeth": rows["Number of teeth spanned"][0], **limits("Span")}
    assert stored["over_pins"] == {"pin": pytest.approx(rows["Pin diameter"][0]), **limits("Measurement over two pins")}
