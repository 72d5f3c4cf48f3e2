"""The lower bracket of a bulk carrier's side frame, after Cheater (2000)."""

from functools import lru_cache
from typing import Annotated, Literal

from pydantic import Field

from hullwatch.errors import InputError
from hullwatch.fleet.keys import KeyProblem, Keys, Millimetres, Text
from hullwatch.fleet.responses.kind import ResponseKind
from hullwatch.fleet.responses.setting import Setting, Transfer
from hullwatch.models.seakeeping.hull_girder import Hull
from hullwatch.models.structure import bulk_frame
from hullwatch.models.structure.bulk_frame import Frame

HoldLoading = Annotated[float, Field(ge=0, le=4)]
_Height = Annotated[float, Field(ge=300, le=40_000)]
_frame_stress = lru_cache(maxsize=64)(bulk_frame.frame_stress)


class Scantlings(Keys):
    """What is not given follows from the ship's length."""

    hopper_height_mm: _Height | None = None
    topside_height_mm: _Height | None = None
    double_bottom_height_mm: _Height | None = None
    bottom_thickness_mm: Millimetres | None = None
    spacing_mm: Millimetres | None = None
    web_depth_mm: Millimetres | None = None
    web_thickness_mm: Millimetres | None = None
    flange_breadth_mm: Millimetres | None = None
    flange_thickness_mm: Millimetres | None = None
    bracket_arm_mm: Millimetres | None = None
    bracket_flare_mm: Millimetres | None = None
    weld_leg_mm: Millimetres | None = None
    end_fixity: Annotated[float, Field(ge=0.001, le=1)] = 0.6

    def frame(self, hull: Hull) -> Frame:
        given = self.model_dump(include=set(Scantlings.model_fields), exclude_none=True)
        return bulk_frame.rule_frame(hull, **{key.removesuffix("_mm"): value for key, value in given.items()})


class BulkFrame(Scantlings, ResponseKind):
    label = "Bulk carrier frame"
    is_critical = True
    kind: Literal["bulk-frame"]
    hold_loading: dict[Text, HoldLoading] = {}
    """By loading condition: the hold's weight ÷ its buoyancy. 1 is homogeneous; 2 and about 0.2 are alternate."""

    def transfer(self, setting: Setting) -> Transfer:
        hull = setting.hull
        if unknown := set(self.hold_loading) - set(setting.hulls):
            raise KeyProblem(["hold_loading"], f"{min(unknown)} is no loading condition of the vessel.")
        try:
            frame = self.frame(hull)
        except InputError as error:
            raise KeyProblem([], str(error)) from None
        stress = _frame_stress(
            frame, hull, self.hold_loading.get(setting.loading, 1.0) * hull.draught, setting.from_amidships
        )
        return Transfer(
            stress,
            (
                "The stress is from a beam model whose lives are not validated, and seem far too short. Use it to "
                "rank frames, or set the SCF from a gauge or a finite-element run.",
            ),
        )
