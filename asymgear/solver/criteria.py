"""The three root stresses, from the surface stress in the loaded tooth's two fillets."""

from enum import IntEnum

import numpy as np

from asymgear.geometry.curves import Floats


class StressCriterion(IntEnum):
    """The index into every (tensile, compressive, fatigue) array."""

    TENSILE = 0
    COMPRESSIVE = 1
    FATIGUE = 2

    @property
    def label(self) -> str:
        return self.name.lower()


def _reversal(sensitivity: float) -> float:
    return (1 - sensitivity) / (1 + sensitivity)


def stress_criteria(stress: Floats, sensitivity: float) -> Floats:
    """The three stresses at each point of the fillet [criterion, point], from `stress` [case, fillet, point].

    Every fillet is in turn on either side of a loaded tooth, so a point sees all cases of both fillets.
    Its equivalent pulsating stress is max - k min(min, 0), with k = (1 - M) / (1 + M). The maximum
    counts the unloaded state, which every point passes through.
    """
    highest, lowest = stress.max(axis=(0, 1)), stress.min(axis=(0, 1))
    fatigue = np.maximum(highest, 0.0) - _reversal(sensitivity) * np.minimum(lowest, 0.0)
    return np.array([highest, -lowest, fatigue])


def criterion_gradients(stress: Floats, gradients: Floats, sensitivity: float) -> Floats:
    """The derivatives of `stress_criteria` [criterion, point, parameter], from those of `stress` [..., parameter]."""
    points = np.arange(stress.shape[-1])
    flat, slopes = stress.reshape(-1, len(points)), gradients.reshape(-1, *gradients.shape[-2:])
    highest, lowest = slopes[flat.argmax(axis=0), points], slopes[flat.argmin(axis=0), points]
    stretched, squeezed = (flat.max(axis=0) > 0)[:, None], (flat.min(axis=0) < 0)[:, None]
    return np.array([highest, -lowest, highest * stretched - _reversal(sensitivity) * lowest * squeezed])
