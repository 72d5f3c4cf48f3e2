"""Hull-girder bending from main dimensions."""

from typing import Annotated, Literal

from pydantic import Field

from hullwatch.errors import InputError
from hullwatch.fleet.keys import KeyProblem, Positive
from hullwatch.fleet.responses.kind import SECTION_MODULUS, ResponseKind
from hullwatch.fleet.responses.setting import Setting, Transfer, bending
from hullwatch.models.response.stress import Stress
from hullwatch.models.seakeeping import hull_girder


def has_rule(setting: Setting) -> bool:
    return hull_girder.RULE_LENGTHS[0] <= setting.hull.length <= hull_girder.RULE_LENGTHS[1]


def _closed_form(setting: Setting, scale: float, modulus: float) -> Stress:
    if setting.lengthwise == 0:
        raise KeyProblem([], "the hull girder has no bending moment at the very ends. Check x_m, or give an RAO.")
    return bending(hull_girder.bending_moment_rao(setting.hull), scale * setting.lengthwise, modulus, setting)


class HullGirder(ResponseKind):
    label = "Hull girder from main dimensions"
    form_fields = (SECTION_MODULUS,)
    kind: Literal["hull-girder"] = "hull-girder"
    section_modulus_m3: Positive | None = None
    material_factor: Annotated[float, Field(ge=0.5, le=1)] = 0.78
    scale_to_rule: bool = True

    def transfer(self, setting: Setting) -> Transfer:
        notes = ["The stress is estimated from the main dimensions, for screening. A calculated RAO is more exact."]
        modulus = self.section_modulus_m3
        if modulus is None:
            if not has_rule(setting):
                raise KeyProblem(["section_modulus_m3"], "is required for a ship outside 90 to 500 m. Add it.")
            modulus = hull_girder.rule_section_modulus(setting.deepest_hull, self.material_factor)
            notes.append(f"No section modulus is given, so the rule minimum of {modulus:.3g} m³ is assumed.")
        scale = hull_girder.rule_scale(setting.hull) if self.scale_to_rule and has_rule(setting) else 1.0
        if scale == 1.0:
            notes.append("The moment is not scaled to the rule's, and may read low.")
        return Transfer(_closed_form(setting, scale, modulus), tuple(notes))


class RuleMoment(ResponseKind):
    """Jurišić et al. (2007): the rule's fatigue moment on the net section, shared out by the closed form."""

    label = "Rule fatigue moment"
    kind: Literal["rule-moment"]
    section_modulus_m3: Positive

    def transfer(self, setting: Setting) -> Transfer:
        hull = setting.hull
        try:
            scale = hull_girder.rule_scale(hull, 1e-4)
        except InputError as error:
            raise KeyProblem([], str(error)) from None
        note = "The stress is estimated from the rule's moment, for screening. A calculated RAO is more exact."
        return Transfer(_closed_form(setting, scale, self.section_modulus_m3), (note,))
