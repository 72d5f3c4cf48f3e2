"""Responses whose RAO comes from a file."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from hullwatch.fleet.keys import KeyProblem, Positive, Text
from hullwatch.fleet.responses.kind import SECTION_MODULUS, FormField, ResponseKind
from hullwatch.fleet.responses.setting import Files, Quantity, Setting, Transfer, bending, whole_circle
from hullwatch.models.response.rao import RAO
from hullwatch.models.response.stress import Stress

_FILE_FIELDS = (
    FormField("file", "RAO file", "file"),
    FormField("unit", "Its unit, if the file states none", "text", hint="MPa/m, kNm/m"),
)


class _FromFile(ResponseKind):
    file: Files
    unit: Text | None = None
    frequency_unit: Text | None = None
    sheet: Text | None = None
    head_seas_deg: Annotated[int, Field(ge=0, le=180, multiple_of=180)] = 180

    @property
    def is_screening(self) -> bool:
        return False

    def _rao(self, setting: Setting, quantity: Quantity) -> RAO:
        options = self.model_dump(include={"unit", "frequency_unit", "sheet", "head_seas_deg"})
        return setting.rao("file", self.file, quantity, **options)


class StressRao(_FromFile):
    label = "Stress RAO"
    form_fields = (*_FILE_FIELDS, FormField("symmetric", "Same in waves from either side", "yes-no"))
    kind: Literal["stress-rao"]
    symmetric: bool | None = None

    def transfer(self, setting: Setting) -> Transfer:
        rao = self._rao(setting, "stress-rao")
        if not rao.is_half or self.symmetric:
            return Transfer(Stress(whole_circle(rao)))
        if self.symmetric is False or setting.side in ("port", "starboard"):
            raise KeyProblem(
                ["file"],
                "the RAO has waves from one side only, and a detail on one side is not its own mirror image. "
                "Give headings from 0 to 360°, or set `symmetric: true` if the stress is the same from both.",
            )
        return Transfer(Stress(whole_circle(rao)), ("The RAO covers one side, and is mirrored to the other.",))


class BendingMomentRao(_FromFile):
    label = "Bending moment RAO"
    form_fields = (*_FILE_FIELDS, SECTION_MODULUS)
    kind: Literal["bending-moment-rao"]
    section_modulus_m3: Positive

    def transfer(self, setting: Setting) -> Transfer:
        """A vertical bending moment is the same in waves from either side, so half an RAO will do."""
        return Transfer(bending(whole_circle(self._rao(setting, "moment-rao")), 1, self.section_modulus_m3, setting))


class FastCraft(_FromFile):
    """Tymofieienko (2016): bending in long-crested head seas, with a share of the cycles standing for all headings."""

    label = "Fast craft"
    kind: Literal["fast-craft"]
    section_modulus_m3: Positive
    cycle_share: Annotated[float, Field(gt=0, le=1)] = 0.5
    wave_height_factor: Annotated[float, Field(ge=0.3, le=2)] = 1.0

    def transfer(self, setting: Setting) -> Transfer:
        rao = self._rao(setting, "moment-rao")
        if 180 not in rao.heading_deg:
            raise KeyProblem(["file"], "the RAO has no head seas. Give the heading 180°, or set `head_seas_deg: 0`.")
        head_seas = RAO(rao.speed, np.array([180.0]), rao.omega, rao.amplitude[:, rao.heading_deg == 180])
        stress = bending(head_seas, self.wave_height_factor, self.section_modulus_m3, setting)
        note = (
            f"Every sea is taken as from ahead, and {self.cycle_share:.0%} of its cycles are counted. Slamming is not."
        )
        return Transfer(replace(stress, head_sea_share=self.cycle_share), (note,))
