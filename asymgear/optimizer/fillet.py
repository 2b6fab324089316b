"""Optimizing one gear's fillet: the problem for the search, and the verdict on what it finds."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from asymgear.design.settings import FilletSettings, Method, Objective, SearchSettings
from asymgear.errors import InputError, Message, ShapeError
from asymgear.geometry.beams import BeamCurve
from asymgear.geometry.curves import Floats, Points, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.generation import Rolling
from asymgear.geometry.interference import tip_overlap
from asymgear.geometry.outline import CHORD_TOLERANCE, Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.mesher.mesh import Mesh
from asymgear.mesher.sector import FILLETS, gear_region
from asymgear.mesher.triangulate import triangulate
from asymgear.optimizer import search
from asymgear.optimizer.diagnosis import level_share, relief_angles, tolerance_rise
from asymgear.optimizer.fillet_space import fillet_space
from asymgear.optimizer.problem import ShapeProblem
from asymgear.optimizer.state import Phase, SearchState, Stop
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.loads import nodal_forces
from asymgear.solver.root_stress import RootStress, root_stress
from asymgear.solver.threads import one_thread

MINIMIZED = {Objective.PEAK: StressCriterion.TENSILE, Objective.FATIGUE: StressCriterion.FATIGUE}
SEARCH_FINENESS = 1.0
_CORRECTIONS = 4
_GUARD_ACTIVE = 0.99
_SHARP_RELIEF = 45.5  # degrees; a limit of 45 draws no warning


@dataclass(frozen=True, eq=False)
class OptimizedFillet:
    stress: RootStress
    """On a fresh mesh. It is the baseline's own where nothing beat that."""
    improved: bool
    state: SearchState
    active_constraints: tuple[str, ...] = ()
    """The limits and guards that the fillet touches."""
    level: float | None = None
    """The share of the fillet's length that is within 2 % of the minimized stress."""
    tolerance_rise: float | None = None
    """The relative rise of the minimized stress if the fillet is made 0.005 modules off."""
    warnings: tuple[Message, ...] = ()


@dataclass(frozen=True, eq=False)
class FilletTask:
    """Call `begin`, then `advance` with each state that it returns, until it returns the fillet."""

    pair: Pair
    member: Member
    baseline: RootStress
    settings: FilletSettings
    search: SearchSettings
    diagnose: bool = True
    """Whether to spend one more mesh on `tolerance_rise`."""
    tool: Rolling | None = None
    """How the tool rolls that must be able to cut the fillet; None leaves the fillet free."""

    @property
    def minimized(self) -> StressCriterion:
        return MINIMIZED[self.settings.objective]

    @cached_property
    def problem(self) -> ShapeProblem:
        loading, pitch = self.baseline.loading, self.baseline.outline.angular_pitch
        return ShapeProblem(
            space=fillet_space(self.pair, self.member, self.settings.limits, self.tool),
            discretize=self._discretize,
            copies=dict(zip(FILLETS, (1 + 0j, complex(turn(-pitch))), strict=True)),
            material=loading.material,
            objective=self.minimized,
            reference=self.baseline.peaks,
            guards=self.settings.guards,
            mean_stress_sensitivity=loading.mean_stress_sensitivity,
        )

    def outline(self, curve: BeamCurve) -> Outline:
        return self.pair.gears[self.member].outline((curve,))

    def _discretize(self, curve: BeamCurve) -> tuple[Mesh, Points]:
        outline, loading = self.outline(curve), self.baseline.loading
        mesh = triangulate(gear_region(outline, loading.sector, SEARCH_FINENESS))
        return mesh, nodal_forces(mesh, loading.cases, outline.angular_pitch)

    def begin(self) -> SearchState:
        try:
            with one_thread():
                return search.begin(self.problem, self.search)
        except ShapeError:
            return SearchState(Phase.DONE, (), (), stop=Stop.STALLED)

    def advance(self, state: SearchState) -> SearchState | OptimizedFillet:
        """One leg of the search; once that has stopped, the check on a fresh mesh, which may send it on."""
        with one_thread():
            return self._advance(state)

    def _advance(self, state: SearchState) -> SearchState | OptimizedFillet:
        if state.phase is not Phase.DONE:
            return search.advance(self.problem, self.search, state)
        stress = self._verified(state)
        if stress is None:
            return self._baseline(state, "no fillet between the form circles holds all the limits")
        ratios = stress.peaks / self.baseline.peaks
        if self.settings.guards and ratios.max() > 1:
            return self._corrected(state, ratios) or self._baseline(state, "none was found that holds the guards")
        if ratios[self.minimized] >= 1 and not self._broken_by_baseline():
            return self._baseline(state, "none was found that beats it")
        inverse_radii = np.array(state.inverse_radii)
        guarded = [m for m in StressCriterion if self.settings.guards and m is not self.minimized]
        active_constraints = self.problem.space.active_constraints(inverse_radii)
        active_constraints += tuple(
            f"{criterion.label} guard" for criterion in guarded if ratios[criterion] > _GUARD_ACTIVE
        )
        improved = bool(ratios[self.minimized] < 1)
        rise = tolerance_rise(self.problem, inverse_radii) if self.diagnose else None
        level, warnings = level_share(stress, self.minimized), self._warnings(stress.outline, improved)
        return OptimizedFillet(stress, improved, state, active_constraints, level, rise, warnings)

    def _warnings(self, outline: Outline, improved: bool) -> tuple[Message, ...]:
        label = self.pair.name(self.member)
        warnings = [
            Message(
                f"The {label}'s fillet falls away behind the {side.label} flank in a corner of {angle:.0f}°, "
                "whose edge the mate's tip may load. fillet.max_relief_angle blunts it; "
                "fillet.form_margin_factor moves it away.",
                member=label,
            )
            for side, angle in zip(Side, np.degrees(relief_angles(outline)), strict=True)
            if angle > _SHARP_RELIEF
        ]
        if not improved:
            warnings.append(
                Message(
                    f"the {label}'s fillet has more stress than the baseline, which breaks this limit.",
                    self._broken_by_baseline(),
                    label,
                )
            )
        return tuple(warnings)

    def _verified(self, state: SearchState) -> RootStress | None:
        """The stress of the state's shape, if checks that owe nothing to the search find it sound."""
        if not state.inverse_radii:
            return None
        outline = self.outline(self.problem.space.curve(np.array(state.inverse_radii)))
        overlap = tip_overlap(self.pair, self.member, outline)
        if overlap > CHORD_TOLERANCE / 2 * outline.module or not outline.is_simple():
            return None
        curvature = np.sign(self.problem.space.beams.sweep) * outline.fillet[0].curvature(np.linspace(0, 1, 2001))
        if curvature.min() < 0 or curvature.max() * self.settings.limits.min_radius_factor * outline.module > 1:
            return None
        try:
            return root_stress(outline, self.baseline.loading)
        except ShapeError:
            return None

    def _corrected(self, state: SearchState, ratios: Floats) -> SearchState | None:
        """The search sent on with its guards lowered by what the fresh mesh showed, if it may go on."""
        spent = state.stop in (Stop.TIME, Stop.EVALUATIONS) or self.search.method is Method.RANDOM
        if spent or state.corrections >= _CORRECTIONS or ratios[self.minimized] > 1:
            return None
        ceilings = tuple(float(c - (r - 1 + 1e-3) * (r > 1)) for c, r in zip(state.ceilings, ratios, strict=True))
        corrections = state.corrections + 1
        return replace(
            state, phase=Phase.GRADIENT, phase_cycles=0, ceilings=ceilings, corrections=corrections, stop=None
        )

    def _broken_by_baseline(self) -> str:
        """The key of a limit that the baseline itself does not hold, or nothing."""
        outline, limits = self.baseline.outline, self.settings.limits
        if self.pair.clearance(self.member, outline.root_radius) < (limits.clearance_factor - 1e-6) * outline.module:
            return "fillet.clearance_factor"
        sharpest = max(np.abs(curve.curvature(np.linspace(0, 1, 101))).max() for curve in outline.fillet)
        if sharpest * limits.min_radius_factor * outline.module > 1 + 1e-6:
            return "fillet.min_radius_factor"
        return ""

    def _baseline(self, state: SearchState, reason: str) -> OptimizedFillet:
        label, broken = self.pair.name(self.member), self._broken_by_baseline()
        cut_short = state.stop in (Stop.TIME, Stop.EVALUATIONS)
        if broken and not cut_short:
            limit = getattr(self.settings.limits, broken.removeprefix("fillet."))
            mend = "Lower that limit" + (", or set fillet.guards = false." if state.inverse_radii else ".")
            raise InputError(
                f"the {label}'s baseline fillet breaks the limit of {limit:g}, and {reason}. {mend}", broken, label
            )
        warning = f"The {label} keeps its baseline fillet: {reason}"
        warning += f" before the search reached its {state.stop}." if cut_short else "."
        warning += f" That fillet breaks {broken}." if broken else ""
        return OptimizedFillet(self.baseline, False, state, warnings=(Message(warning, member=label),))

    def run(self) -> OptimizedFillet:
        step: SearchState | OptimizedFillet = self.begin()
        while isinstance(step, SearchState):
            step = self.advance(step)
        return step
