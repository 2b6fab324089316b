from dataclasses import replace

import asymgear
from asymgear.examples import example_path
from asymgear.export.tables.rating import cycle_table


def test_the_cycle_says_why_its_contact_stress_is_not_the_rated_one(rating_run):
    shared = asymgear.analyze(example_path("high-contact"))
    assert cycle_table(shared).note == cycle_table(rating_run).note == ""
    search = replace(rating_run.pinion.search, stress=replace(shared.pinion.baseline))
    searched = replace(shared, gears=(replace(shared.pinion, search=search), shared.gear))
    assert "MPa, with the load shares of the baseline fillets" in cycle_table(searched).note
