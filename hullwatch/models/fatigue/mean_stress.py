"""Corrections for mean stress: each turns a range at a mean into the range at zero mean that does the same damage."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullwatch.errors import InputError
from hullwatch.models.units import Array

MeanStressRule = Literal["sucharski-cheung", "goodman", "compressive-60"]


@dataclass(frozen=True)
class MeanStress:
    rule: MeanStressRule
    mean: float
    ultimate: float

    def __post_init__(self) -> None:
        if self.rule != "compressive-60" and abs(self.mean) >= 0.9 * self.ultimate:
            raise InputError(
                f"a mean stress of {self.mean:.0f} MPa is too near the ultimate strength of {self.ultimate:.0f} MPa "
                "for this correction. Check both."
            )

    def effective(self, stress_range: Array) -> Array:
        ratio = self.mean / self.ultimate
        if self.rule == "sucharski-cheung":
            # The paper prints a product here. That is a misprint: tension would lengthen life, against its Table 1.
            return stress_range / (1 - ratio * abs(ratio))
        if self.rule == "goodman":
            return stress_range / (1 - max(ratio, 0))
        compressive = np.clip(stress_range / 2 - self.mean, 0, stress_range)
        return stress_range - 0.4 * compressive
