import asymgear
from tests.support.designs import design


def test_a_contact_peak_near_a_base_circle_is_warned_of_below_a_contact_ratio_of_two(rating_run):
    result = asymgear.analyze(design((16, 90), 20.0, coast_angle=28.0, tip_diameter=[18.0, 91.9]))
    (cycle,) = result.mesh_cycles.values()
    assert cycle.contact_stress > 1.2 * result.contact_stress
    assert any("near a base circle" in warning for warning in result.warnings)
    assert not any("near a base circle" in warning for warning in rating_run.warnings)
