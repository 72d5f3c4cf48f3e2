"""A vessel as the fleet file defines it, and the models that follow from that."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time

from hullwatch.errors import InputError
from hullwatch.ingest.fleet.keys import Keys
from hullwatch.ingest.fleet.located import KeyProblem
from hullwatch.ingest.fleet.responses import RaoSource, Setting
from hullwatch.ingest.fleet.schema import Curve, Detail, Gauge, Vessel
from hullwatch.ingest.tables.vocabulary import squash
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.prediction import DetailModel, Service
from hullwatch.models.response.hull_girder import Hull
from hullwatch.models.response.rao import RAO
from hullwatch.models.units import KNOT, YOUNGS_MODULUS
from hullwatch.models.waves.climates import climate

_MPA = {"MPa": 1.0, "ksi": 6.894757, "psi": 6.894757e-3}
_STRAIN = {"microstrain": 1e-6, "strain": 1.0}
_SAME_LOADING = (
    {"loaded", "laden", "full", "fullload", "fullyloaded", "load", "l"},
    {"ballast", "inballast", "ballasted", "normalballast", "b"},
)


def midnight(day: date) -> float:
    return datetime.combine(day, time(), UTC).timestamp()


def stress_per_unit(unit: str, material: str) -> float:
    """MPa for one unit of a gauge's reading."""
    return _MPA[unit] if unit in _MPA else _STRAIN[unit] * YOUNGS_MODULUS[material]


def match_loading(name: str, known: list[str]) -> int:
    """The index of the loading condition that a log or an RAO table means; -1 where there is none."""
    keys = [squash(each) for each in known]
    if squash(name) in keys:
        return keys.index(squash(name))
    alike = next((group for group in _SAME_LOADING if squash(name) in group), set())
    return next((index for index, key in enumerate(keys) if key in alike), -1)


@dataclass(frozen=True)
class BuiltDetail:
    model: DetailModel
    notes: list[str]


class VesselDefinition(Keys):
    """All that a vessel's ledger depends on, short of its logs. This is what the database keeps."""

    vessel: Vessel
    curves: dict[str, Curve] = {}
    raos: list[tuple[RaoSource, str]] = []
    """Each RAO that a detail asks for, with the digest that it is stored under."""

    @property
    def delivered(self) -> float:
        return midnight(self.vessel.delivered)

    def as_json(self) -> str:
        return self.model_dump_json(by_alias=True)

    def service(self) -> Service:
        vessel, profile = self.vessel, self.vessel.operating_profile
        shares = tuple(share / sum(vessel.loading_shares) for share in vessel.loading_shares)
        return Service(
            vessel.sea.model(),
            climate(vessel.climate),
            profile.at_sea,
            profile.speed_kn * KNOT,
            shares,
            profile.round_voyages_per_year,
        )

    def gauges_on(self, detail: Detail) -> list[Gauge]:
        return [gauge for gauge in self.vessel.gauges if gauge.detail == detail.id]

    def detail_of(self, gauge: Gauge) -> Detail:
        return next(detail for detail in self.vessel.details if detail.id == gauge.detail)

    def material(self, detail: Detail) -> str:
        return detail.material or ("aluminium" if "aluminium" in detail.sn_curve.lower() else "steel")

    def gauge_scale(self, gauge: Gauge, unit_in_file: str | None) -> float | None:
        """MPa at the gauge for one unit of its reading; None where no unit of strain or stress is known."""
        unit = unit_in_file or gauge.unit
        if unit not in (*_MPA, *_STRAIN):
            return None
        return stress_per_unit(unit, self.material(self.detail_of(gauge)))

    def stress_factor(self, gauge: Gauge) -> float:
        """Without a factor of its own, a gauge is taken to read the detail's nominal stress."""
        return gauge.stress_factor or self.detail_of(gauge).scf

    def curve(self, detail: Detail) -> SNCurve:
        """The detail's curve, corrected for its thickness."""
        own = self.curves.get(detail.sn_curve)
        return (own.named(detail.sn_curve) if own else sn_curve(detail.sn_curve)).at_thickness(detail.thickness_mm)

    def build(self, detail: Detail, rao: Callable[[RaoSource], RAO]) -> BuiltDetail:
        try:
            curve = self.curve(detail)
        except InputError as error:
            raise KeyProblem(["sn_curve"], str(error)) from None
        conditions, hulls = self.vessel.loading_conditions, self._hulls()
        deepest = max(hulls.values(), key=lambda hull: hull.draught, default=None)
        side = detail.side or (None if not detail.y_m else "port" if detail.y_m > 0 else "starboard")
        try:
            transfers = [
                detail.response.transfer(Setting(name, hulls.get(name), deepest, detail.x_m, side, rao))
                for name in conditions
            ]
        except KeyProblem as problem:
            raise KeyProblem(["response", *problem.path], str(problem)) from None
        still_water = [
            detail.still_water_mpa[name]
            if detail.still_water_mpa
            else (condition.still_water_moment_mnm or 0) * transfer.stress_per_moment
            for (name, condition), transfer in zip(conditions.items(), transfers, strict=True)
        ]
        notes = list(dict.fromkeys(note for transfer in transfers for note in transfer.notes))
        if (detail.thickness_mm or 0) > 25 and not curve.thickness_exponent and not curve.name.startswith("dnv"):
            notes.append(
                f"The curve {curve.name} has no thickness correction here. Put it in the SCF, or in a curve of your "
                "own."
            )
        model = DetailModel(
            raos=tuple(transfer.rao for transfer in transfers),
            scales=tuple(transfer.scale * detail.scf for transfer in transfers),
            curve=curve,
            method=detail.method,
            still_water=tuple(stress * detail.scf for stress in still_water),
        )
        return BuiltDetail(model, notes)

    def _hulls(self) -> dict[str, Hull]:
        vessel = self.vessel
        if not (vessel.length_m and vessel.breadth_m and vessel.block_coefficient):
            return {}
        return {
            name: Hull(vessel.length_m, vessel.breadth_m, condition.draught_m, vessel.block_coefficient)
            for name, condition in vessel.loading_conditions.items()
            if condition.draught_m
        }
