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
