"""The kinds of `response`: each says how a detail's stress follows from the waves.

A new kind is a class with a `kind` and a `transfer` method, named in `Response` below.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from hullwatch.errors import InputError
from hullwatch.ingest.fleet.keys import Keys, Positive, Text
from hullwatch.ingest.fleet.located import KeyProblem
from hullwatch.models.response import hull_girder
from hullwatch.models.response.hull_girder import Hull
from hullwatch.models.response.rao import RAO

# An RAO with a wider gap between headings would be guessed at, not interpolated.
_WIDEST_GAP = 90.0


class RaoSource(Keys):
    """One RAO of a file, as a detail asks for it."""

    file: str
    loading: str
    quantity: Literal["stress-rao", "moment-rao"]
    unit: str | None
    frequency_unit: str | None
    sheet: str | None
    head_seas_deg: int


@dataclass(frozen=True)
class Setting:
    """What a response may know of its ship and its detail, in one loading condition."""

    loading: str
    hull: Hull | None
    deepest_hull: Hull | None
    x: float | None
    side: str | None
    rao: Callable[[RaoSource], RAO]


@dataclass(frozen=True)
class Transfer:
    rao: RAO
    scale: float
    """From the RAO's unit to nominal stress in MPa."""
    stress_per_moment: float = 0.0
    """Nominal stress for each MN·m of still-water moment amidships."""
    notes: tuple[str, ...] = ()


class _FromFile(Keys):
    file: Text | dict[Text, Text]
    unit: Text | None = None
    frequency_unit: Text | None = None
    sheet: Text | None = None
    head_seas_deg: Annotated[int, Field(ge=0, le=180, multiple_of=180)] = 180

    def _rao(self, setting: Setting, quantity: Literal["stress-rao", "moment-rao"]) -> RAO:
        file = self.file if isinstance(self.file, str) else self.file.get(setting.loading)
        if file is None:
            raise KeyProblem(["file"], f"names no file for the loading condition {setting.loading}. Add one.")
        options = self.model_dump(include={"unit", "frequency_unit", "sheet", "head_seas_deg"})
        try:
            return setting.rao(RaoSource(file=file, loading=setting.loading, quantity=quantity, **options))
        except InputError as error:
            raise KeyProblem(["file"], str(error)) from None

    @staticmethod
    def _whole_circle(rao: RAO) -> RAO:
        rao = rao.mirrored() if rao.is_half else rao
        if rao.widest_heading_gap > _WIDEST_GAP:
            headings = ", ".join(f"{heading:g}" for heading in rao.heading_deg[:12])
            raise KeyProblem(
                ["file"],
                f"the RAO's headings ({headings}) leave a gap of over 90°. Give head, beam and following seas at "
                "least, in degrees.",
            )
        return rao


class StressRao(_FromFile):
    kind: Literal["stress-rao"]
    symmetric: bool | None = None

    def transfer(self, setting: Setting) -> Transfer:
        rao = self._rao(setting, "stress-rao")
        if rao.is_half and not self.symmetric:
            if self.symmetric is False or setting.side in ("port", "starboard"):
                raise KeyProblem(
                    ["file"],
                    "the RAO has waves from one side only, and a detail on one side is not its own mirror image. "
                    "Give headings from 0 to 360°, or set `symmetric: true` if the stress is the same from both.",
                )
            return Transfer(
                self._whole_circle(rao), 1.0, notes=("The RAO covers one side, and is mirrored to the other.",)
            )
        return Transfer(self._whole_circle(rao), 1.0)


class BendingMomentRao(_FromFile):
    kind: Literal["bending-moment-rao"]
    section_modulus_m3: Positive

    def transfer(self, setting: Setting) -> Transfer:
        """A vertical bending moment is the same in waves from either side, so half an RAO will do."""
        per_moment = 1 / self.section_modulus_m3
        return Transfer(
            self._whole_circle(self._rao(setting, "moment-rao")), per_moment, per_moment * _lengthwise(setting)
        )


class HullGirder(Keys):
    kind: Literal["hull-girder"] = "hull-girder"
    section_modulus_m3: Positive | None = None
    material_factor: Annotated[float, Field(ge=0.5, le=1)] = 0.78
    scale_to_rule: bool = True

    def transfer(self, setting: Setting) -> Transfer:
        if setting.hull is None or setting.deepest_hull is None:
            raise KeyProblem(
                [],
                "the hull girder needs the vessel's length_m, breadth_m and block_coefficient, and a draught_m for "
                "each loading condition. Add them, or give an RAO.",
            )
        notes = ["The stress comes from main dimensions: a screening figure. An RAO would sharpen it."]
        has_rule = hull_girder.RULE_LENGTHS[0] <= setting.hull.length <= hull_girder.RULE_LENGTHS[1]
        modulus = self.section_modulus_m3
        if modulus is None:
            if not has_rule:
                raise KeyProblem(["section_modulus_m3"], "is required for a ship outside 90 to 500 m. Add it.")
            modulus = hull_girder.rule_section_modulus(setting.deepest_hull, self.material_factor)
            notes.append(f"No section modulus is given, so the rule minimum of {modulus:.3g} m³ is assumed.")
        scale = hull_girder.rule_scale(setting.deepest_hull) if self.scale_to_rule and has_rule else 1.0
        if scale == 1.0:
            notes.append("The moment is not scaled to the rule's, and may read low.")
        per_moment = _lengthwise(setting) / modulus
        if per_moment == 0:
            raise KeyProblem([], "the hull girder has no bending moment at the very ends. Check x_m, or give an RAO.")
        return Transfer(hull_girder.bending_moment_rao(setting.hull), scale * per_moment, per_moment, tuple(notes))


def _lengthwise(setting: Setting) -> float:
    return (
        1.0
        if setting.x is None or setting.hull is None
        else hull_girder.lengthwise_factor(setting.x, setting.hull.length)
    )


Response = Annotated[StressRao | BendingMomentRao | HullGirder, Field(discriminator="kind")]
