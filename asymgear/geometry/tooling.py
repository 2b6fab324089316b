"""The sizes of the tools that make a gear, in mm, and their usual values."""

from dataclasses import dataclass

USUAL_WHEEL_RADIUS = 0.3
USUAL_WIRE_DIAMETER = 0.25
USUAL_SPARK_GAP = 0.05
USUAL_RESIDUAL_UNDERCUT = 0.02
"""By how much a protuberance that was left out exceeds the grinding stock, in modules."""


@dataclass(frozen=True)
class Tooling:
    """Fields are named after the design file's keys; None is a key that was left out."""

    wheel_radius: float | None = None
    """The least radius to which the grinding wheel's edge is dressed."""
    wire_diameter: float | None = None
    spark_gap: float | None = None
    grinding_stock: float | None = None
    """q: what the hob leaves on each flank, along its normal."""
    protuberance: float | None = None
    """pr: how far the hob's tip stands out of its flank, along the normal."""

    @property
    def wheel(self) -> float:
        return self.wheel_radius or USUAL_WHEEL_RADIUS

    @property
    def wire(self) -> float:
        """The least inside radius that the wire cuts: its own, plus the spark gap."""
        gap = USUAL_SPARK_GAP if self.spark_gap is None else self.spark_gap
        return (self.wire_diameter or USUAL_WIRE_DIAMETER) / 2 + gap
