"""The hull-girder fatigue check of the Common Structural Rules, after Jurišić, Parunov and Senjanović (2007)."""

from typing import Annotated, Self

import numpy as np
import scipy
from pydantic import BaseModel, Field, model_validator

from hullwatch.errors import InputError
from hullwatch.fleet.keys import Keys, Share, Text
from hullwatch.models.fatigue import weibull
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.seakeeping.hull_girder import RULE_LENGTHS, Hull, rule_moments
from hullwatch.models.structure.midship_section import modulus_at
from hullwatch.service.studies.result import Chart, StudyResult, titled
from hullwatch.service.studies.subject import Sources

Moment = Annotated[float, Field(ge=1, le=1e5)]
Height = Annotated[float, Field(ge=0, le=60)]
# The share of the corrosion addition that is taken off for the modulus check, and for the damage.
_FOR_MODULUS, _FOR_DAMAGE = 0.5, 0.25


class Strip(Keys):
    """A plate, or the web or flange of `count` like stiffeners."""

    breadth_m: Annotated[float, Field(gt=0, le=200)]
    thickness_mm: Annotated[float, Field(ge=1, le=300)]
    corrosion_mm: Annotated[float, Field(ge=0, le=10)] = 0.0
    z_m: Height
    slope_deg: Annotated[float, Field(ge=0, le=90)] = 0.0
    count: Annotated[int, Field(ge=1, le=1000)] = 1

    @model_validator(mode="after")
    def _is_left(self) -> Self:
        if self.corrosion_mm >= self.thickness_mm:
            raise ValueError("the corrosion addition must be less than the thickness.")
        return self


class Section(Keys):
    deck_z_m: Height
    strips: Annotated[list[Strip], Field(min_length=2, max_length=2000)]

    def net_modulus(self, share: float) -> float:
        area = [s.count * s.breadth_m * (s.thickness_mm - share * s.corrosion_mm) / 1000 for s in self.strips]
        extent = [s.breadth_m * np.sin(np.radians(s.slope_deg)) for s in self.strips]
        heights = [s.z_m for s in self.strips]
        if not min(heights) < np.average(heights, weights=area) < self.deck_z_m - 1e-6:
            raise InputError("The section's neutral axis is not between its bottom and deck_z_m. Check the heights.")
        return modulus_at(self.deck_z_m, np.array(area), np.array(heights), np.array(extent))


class Condition(Keys):
    name: Text
    share: Share
    moment_range: Moment | None = None
    cycles: Annotated[float, Field(ge=1e4, le=1e10)] | None = None
    weibull_shape: Annotated[float, Field(ge=0.4, le=2.5)] | None = None


class RuleKeys(Keys):
    length: Annotated[float, Field(ge=RULE_LENGTHS[0], le=RULE_LENGTHS[1])]
    moment_range: Moment | None = None
    breadth: Annotated[float, Field(ge=5, le=130)] | None = None
    block_coefficient: Annotated[float, Field(ge=0.25, le=1)] | None = None
    section_modulus: Annotated[float, Field(ge=0.05, le=1000)] | None = None
    section: Section | None = None
    curve: Text = "den/F"
    scf: Annotated[float, Field(ge=0.1, le=20)] = 1.0
    years: Annotated[float, Field(ge=1, le=100)] = 25.0
    conditions: Annotated[list[Condition], Field(min_length=1, max_length=20)] = [
        Condition(name="loaded", share=0.5),
        Condition(name="ballast", share=0.5),
    ]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.moment_range is None and not (self.breadth and self.block_coefficient):
            raise ValueError("give the moment range in MN·m, or the breadth and the block coefficient.")
        if (self.section_modulus is None) == (self.section is None):
            raise ValueError("give either the section modulus in m³ or the section.")
        if not 0 < sum(each.share for each in self.conditions) <= 1.001:
            raise ValueError("the conditions' shares must add up to more than 0, and at most 1.")
        return self


class ConditionRow(BaseModel):
    condition: str = titled("Condition")
    share: float = titled("Share")
    stress_range_mpa: float = titled("Range at 1e-4, MPa")
    cycles: float = titled("Cycles")
    weibull_shape: float = titled("Weibull shape")
    damage: float = titled("Damage")


class ModulusRow(BaseModel):
    section_modulus_m3: float = titled("Section modulus, m³")
    life_years: float = titled("Life, years")


class RuleResult(StudyResult):
    damage: float = titled("Damage in the design life")
    life_years: float = titled("Life, years")
    design_life_years: float = titled("Design life, years")
    moment_range_mnm: float = titled("Moment range at 1e-4, MN·m")
    allowable_range_mpa: float = titled("Allowable range, MPa")
    section_modulus_m3: float = titled("Net section modulus for the rule, m³")
    required_section_modulus_m3: float = titled("Required by the rule, m³")
    damage_section_modulus_m3: float = titled("Net section modulus for the damage, m³")
    section_modulus_for_life_m3: float = titled("Required for the design life, m³")
    rows: list[ConditionRow]
    moduli: list[ModulusRow]

    def chart(self) -> Chart:
        series = {
            "Life": [(row.section_modulus_m3, row.life_years) for row in self.moduli],
            "This ship": [
                (row.section_modulus_m3, row.life_years) for row in self.moduli if row.life_years == self.life_years
            ],
        }
        marks = {"Design life": self.design_life_years}
        return Chart("lines", "Fatigue life of the deck", "Net section modulus, m³", "Years", dict(series), marks=marks)


def run(keys: RuleKeys, _: Sources) -> RuleResult:
    curve = sn_curve(keys.curve)
    moment = keys.moment_range
    notes = []
    if moment is None:
        hogging, sagging = rule_moments(Hull(keys.length, keys.breadth or 0, 0, keys.block_coefficient or 0))
        moment = (hogging - sagging) / 2
    checked, modulus = (
        keys.section.net_modulus(share) if keys.section else keys.section_modulus or 0
        for share in (_FOR_MODULUS, _FOR_DAMAGE)
    )

    def rows_at(modulus: float) -> list[ConditionRow]:
        rows = []
        for each in keys.conditions:
            stress = keys.scf * (each.moment_range or moment) / modulus
            cycles = (each.cycles or weibull.rule_cycles(keys.length)) * keys.years / 25
            shape = each.weibull_shape or weibull.rule_shape(keys.length)
            damage = each.share * weibull.weibull_damage(curve, cycles, stress, shape)
            rows.append(
                ConditionRow(
                    condition=each.name,
                    share=each.share,
                    stress_range_mpa=stress,
                    cycles=cycles,
                    weibull_shape=shape,
                    damage=damage,
                )
            )
        return rows

    def damage_at(modulus: float) -> float:
        return sum(row.damage for row in rows_at(modulus))

    rows = rows_at(modulus)
    allowable = weibull.allowable_range(keys.length)
    worst = max(row.stress_range_mpa for row in rows)
    if not 5 <= worst <= 3000:
        raise InputError(f"The stress range comes to {worst:.3g} MPa. Give the moment in MN·m and the modulus in m³.")
    if checked < moment / allowable:
        notes.append(f"The section modulus is {1 - checked * allowable / moment:.1%} short of the rule's.")
    if curve.name != "den/F" or keys.scf != 1:
        notes.append("The rule's required modulus is that for a detail of class F, whatever the curve and the SCF.")
    if sum(each.share for each in keys.conditions) < 0.99 and not all(each.cycles for each in keys.conditions):
        notes.append("The shares add up to less than 1, though the rule's cycles leave out time in port already.")
    if keys.length < 150:
        notes.append("The rule is for ships of 150 m or more.")
    for_life = float(
        np.exp(scipy.optimize.brentq(lambda log: np.log(damage_at(np.exp(log))), *np.log(modulus) + np.array([-9, 9])))
    )
    moduli = (modulus * np.array([0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4])).tolist()
    return RuleResult(
        damage=damage_at(modulus),
        life_years=keys.years / damage_at(modulus),
        design_life_years=keys.years,
        moment_range_mnm=moment,
        allowable_range_mpa=allowable,
        section_modulus_m3=checked,
        required_section_modulus_m3=moment / allowable,
        damage_section_modulus_m3=modulus,
        section_modulus_for_life_m3=for_life,
        rows=rows,
        moduli=[ModulusRow(section_modulus_m3=each, life_years=keys.years / damage_at(each)) for each in moduli],
        notes=notes,
    )
