"""A pair under a design's load: the one place that decides how teeth are loaded."""

from dataclasses import dataclass, replace
from functools import cached_property

from asymgear.design.design import Design
from asymgear.geometry.building.gearset import GearSet, build_gearset
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.solver.cycle_loads import cycle_cases, decisive_cases
from asymgear.solver.hertz import single_contact_stress
from asymgear.solver.loads import LoadCase, single_tooth_cases
from asymgear.solver.mesh_cycle import MeshCycle, cycles_of, shares_load
from asymgear.solver.root_stress import Loading, RootStress, root_stress


@dataclass(frozen=True, eq=False)
class LoadedPair:
    """Each flank goes by its own contact ratio: below 2 one tooth carries all, and from 2 the teeth share the load."""

    design: Design
    gearset: GearSet

    @classmethod
    def of(cls, design: Design) -> "LoadedPair":
        """Raises InputError where the design's pair does not exist."""
        return cls(design, build_gearset(design.pair, design.fillet.limits))

    @cached_property
    def baseline_cycles(self) -> dict[Side, MeshCycle]:
        """The cycle of each loaded flank, with the baseline fillets."""
        return cycles_of(self.design, self.gearset.pair, self.gearset.baselines)

    @cached_property
    def shared(self) -> dict[Side, MeshCycle]:
        """Those of the flanks whose teeth share the load. Where none do, no cycle is solved."""
        pair = self.gearset.pair
        return {side: self.baseline_cycles[side] for side in self.design.load.torques if shares_load(pair, side)}

    def loading(self, member: Member) -> Loading:
        if member not in self._loadings:
            design = self.design
            single = single_tooth_cases(self.gearset.pair, member, design.load)
            loading = Loading(single, design.materials[member], design.fillet.mean_stress_sensitivity, design.model)
            cases = tuple(case for alone in single for case in self._cases(member, loading, alone))
            self._loadings[member] = replace(loading, cases=cases)
        return self._loadings[member]

    @cached_property
    def _loadings(self) -> dict[Member, Loading]:
        return {}

    def _cases(self, member: Member, loading: Loading, alone: LoadCase) -> tuple[LoadCase, ...]:
        if alone.side not in self.shared:
            return (alone,)
        outline = self.gearset.baselines[member]
        return decisive_cases(outline, replace(loading, cases=cycle_cases(self.shared[alone.side], member, outline)))

    def baseline(self, member: Member) -> RootStress:
        return root_stress(self.gearset.baselines[member], self.loading(member))

    @cached_property
    def contact_stresses(self) -> dict[Side, float]:
        pair, design = self.gearset.pair, self.design
        return {
            side: self.shared[side].contact_stress
            if side in self.shared
            else single_contact_stress(pair, side, torque, design.materials)
            for side, torque in design.load.torques.items()
        }
