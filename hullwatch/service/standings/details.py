"""Where each detail stands: its CDR, what that is made of, its flag and its remaining life."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from uuid import UUID

from pydantic import BaseModel

from hullwatch.errors import NotFoundError, suggest
from hullwatch.ingest.fleet.definition import VesselDefinition, midnight
from hullwatch.ingest.fleet.schema import Detail, Gauge
from hullwatch.ingest.report import as_datetime
from hullwatch.models.ledger import ENTRIES
from hullwatch.models.planning.flags import FLAGS, Flag, FlagRules, flag_detail, remaining_life
from hullwatch.models.spans import Span
from hullwatch.models.units import HOUR, YEAR
from hullwatch.service.database.session import Row, Session
from hullwatch.service.ledger.book import Ledger
from hullwatch.service.memo import Memo
from hullwatch.service.periods import checked_period
from hullwatch.service.risk.outlook import Risk, load_risks

_ASSESSED: Memo[Row] = Memo(200)
_DAMAGE = ("measured", "predicted", "assumed")
# Measured ÷ predicted damage outside these is a stress that is off threefold: a dead gauge, or a wrong unit.
_BELIEVABLE_RATIO = (1 / 30, 30.0)


class Damage(BaseModel):
    measured: float
    predicted: float
    assumed: float


class CdrBySource(Damage):
    carried_in: float


class Hours(Damage):
    port: float


class DetailStatus(BaseModel):
    vessel: str
    detail: str
    name: str | None
    space: str | None
    as_of: datetime
    cdr: float
    allowable_cdr: float
    cdr_by_source: CdrBySource
    flag: Flag
    reason: str
    remaining_life_years: float | None
    """At the rate so far, raised by any corrosion since; null where no damage has accrued."""
    rate_per_year: float
    design_cdr: float | None
    """What the design service would have used by now."""
    actual_to_design: float | None
    damage: Damage
    """In the period asked for, as are the hours."""
    hours: Hours
    measured_to_predicted: float | None
    """The ratio of the two damages, over the time that has both."""
    risk: Risk | None
    """Null for a time other than that of the last assessment."""
    stale: bool
    """Something was imported or changed that these figures do not hold yet."""
    notes: list[str]

    @property
    def assumed_share(self) -> float:
        return self.cdr_by_source.assumed / self.cdr if self.cdr > 0 else 0.0

    @property
    def risk_to_target(self) -> float:
        return self.risk.yearly_probability / self.risk.target if self.risk else 0.0


@dataclass(frozen=True)
class Assessment:
    """A vessel as it was last assessed."""

    session: Session
    ledger: Ledger
    revision: UUID
    notes: dict[str, list[str]]
    figures: dict[str, dict[str, float]]
    is_stale: bool
    failure: str | None
    has_risks: bool
    """False from when the ledger is stored until the risk has followed."""

    def detail(self, name: str) -> Detail:
        vessel = self.ledger.definition.vessel
        known = {each.id: each for each in vessel.details}
        if name not in known:
            remedy = "It may be new, and not assessed yet." if self.is_stale else suggest(name, known)
            raise NotFoundError(f"{vessel.id} has no detail {name}. {remedy}")
        return known[name]

    def gauge(self, name: str) -> Gauge:
        vessel = self.ledger.definition.vessel
        known = {each.id: each for each in vessel.gauges}
        if name not in known:
            raise NotFoundError(f"{vessel.id} has no gauge {name}. {suggest(name, known)}")
        return known[name]

    def statuses(
        self, start: datetime | None = None, end: datetime | None = None, risks: Mapping[str, Risk] | None = None
    ) -> list[DetailStatus]:
        first, last = checked_period(start, end, self.ledger.until)
        since = cache(lambda moment: self.ledger.between(moment, last))
        if risks is None:
            is_current = self.has_risks and last == self.ledger.until
            risks = load_risks(self.session, self.ledger.definition.vessel.id) if is_current else {}
        delivered, rows = self.ledger.definition.delivered, []
        for index, detail in enumerate(self.ledger.definition.vessel.details):
            origin = self.ledger.definition.counted_from(detail, last)
            life, period = (
                dict(zip(ENTRIES, since(moment)[index].tolist(), strict=True))
                for moment in (origin, max(first, delivered))
            )
            rows.append(self._status(detail, life, period, (origin, last), risks.get(detail.id)))
        return rows

    def _status(
        self, detail: Detail, life: dict[str, float], period: dict[str, float], span: Span, risk: Risk | None
    ) -> DetailStatus:
        definition, (origin, now) = self.ledger.definition, span
        carried, accrued = definition.carried_in(detail, now), sum(life[source] for source in _DAMAGE)
        cdr = carried + accrued
        # Damage carried in with a date is the ship's own, and shows its rate. Without a date it is not.
        is_own = detail.initial_cdr_at is not None and carried > 0
        damage, seconds = (cdr, now - definition.life_began(detail, now)) if is_own else (accrued, now - origin)
        figures = self.figures.get(detail.id, {})
        rate = damage / seconds * YEAR * figures.get("ageing", 1) if seconds > 0 else 0.0
        years = remaining_life(cdr, detail.allowable_cdr, rate)
        coated = (figures.get("coating_fails", now) - now) / YEAR
        if outlives_coating := years is not None and 0 < coated < years:
            years = coated + ((years or 0) - coated) / figures["uncoated"]
        if risk and origin > definition.delivered and not is_own and seconds < YEAR:
            years = risk.life_years.p50  # The weather since a recent renewal is no guide.
        design = figures["design_per_year"] * max(seconds, 0) / YEAR if figures else None
        flag, reason = flag_detail(cdr, detail.allowable_cdr, years, FlagRules(**definition.vessel.flags.model_dump()))
        if outlives_coating:
            reason += f" That counts the loss of the coating on {detail.coating_breakdown}."
        if risk:
            flag, reason = _with_risk(flag, reason, risk, now)
        if life["assumed"] > cdr / 2:
            reason += f" {life['assumed'] / cdr:.0%} of the CDR is assumed from a climate, for want of records."

        notes = [*self.notes[detail.id], *failure_notes(self.failure)]
        if design and life["assumed"] > accrued / 2:
            notes.append(
                "Most of the damage is assumed, so its ratio to the design compares climates, not the ship's record."
            )
        if risk and risk.calibration and risk.calibration.drift:
            notes.append(
                f"Measured stress has drifted to {risk.calibration.drift:.2f} times what it was. Check the gauge and "
                "the structure."
            )
        if detail.initial_cdr and detail.initial_cdr_at and now < midnight(detail.initial_cdr_at):
            notes.append(f"The CDR of {detail.initial_cdr:g} carried in counts only from {detail.initial_cdr_at}.")
        ratio = life["paired_measured"] / life["paired_predicted"] if life["paired_predicted"] > 0 else None
        if (
            ratio is not None
            and life["paired_predicted"] > 1e-6
            and not _BELIEVABLE_RATIO[0] < ratio < _BELIEVABLE_RATIO[1]
        ):
            notes.append(
                f"Measured damage is {ratio:.2g} times that predicted for the same hours. Check the gauge and the RAO."
            )
        return DetailStatus(
            vessel=definition.vessel.id,
            detail=detail.id,
            name=detail.name,
            space=detail.space,
            as_of=as_datetime(now),
            cdr=cdr,
            allowable_cdr=detail.allowable_cdr,
            cdr_by_source=CdrBySource(carried_in=carried, **{source: life[source] for source in _DAMAGE}),
            flag=flag,
            reason=reason,
            remaining_life_years=years,
            rate_per_year=rate,
            design_cdr=design,
            actual_to_design=damage / design if design else None,
            damage=Damage(**{source: period[source] for source in _DAMAGE}),
            hours=Hours(**{source: period[f"{source}_s"] / HOUR for source in (*_DAMAGE, "port")}),
            measured_to_predicted=ratio,
            risk=risk,
            stale=self.is_stale,
            notes=notes,
        )


def failure_notes(failure: str | None) -> list[str]:
    return [f"The last assessment failed: {failure}"] if failure else []


def _with_risk(flag: Flag, reason: str, risk: Risk, now: float) -> tuple[Flag, str]:
    """The risk can raise a flag. It lowers one only where an inspection has lately found nothing."""
    if risk.open_fractures or FLAGS.index(risk.flag) > FLAGS.index(flag) or risk.flag == flag == "inspect":
        return risk.flag, f"{risk.reason} {reason.split('. ')[0].rstrip('.')}."
    is_answered = risk.last_inspected and now - midnight(risk.last_inspected) < 2.5 * YEAR
    if flag == "inspect" and is_answered and (risk.inspect_by is None or midnight(risk.inspect_by) > now + YEAR):
        return "watch", f"{reason.split('. ')[0]}. Nothing was found on {risk.last_inspected}. {risk.reason}"
    if flag == "repair" and is_answered:
        found = f"Nothing was found on {risk.last_inspected}. Plan a renewal; until then the plan goes by the risk."
        return flag, f"{reason.split('. ')[0]}. {found} {risk.reason}"
    if flag == "inspect" and (risk.inspect_by is None or midnight(risk.inspect_by) > now + YEAR):
        due = f"due in {risk.inspect_by:%B %Y}" if risk.inspect_by else "not due within 25 years"
        return flag, f"{reason} The plan goes by the forecast, by which it is {due}."
    return flag, reason


def urgency(row: DetailStatus) -> tuple[int, float, str, str]:
    return -FLAGS.index(row.flag), -row.cdr / row.allowable_cdr, row.vessel, row.detail


def load_assessment(session: Session, vessel: str) -> Assessment | None:
    if not (state := session.one("state_of_assessment", vessel=vessel)):
        return None

    def parsed() -> Row:
        (row,) = session.all("assessment", vessel=vessel)
        definition = VesselDefinition.model_validate(row["definition"] | {"upkeep": row["upkeep"]})
        return row | {"definition": definition}

    row = _ASSESSED.get(state["revision"], parsed)
    ledger = Ledger(session, row["definition"], row["assessed_until"].timestamp())
    is_stale = state["is_stale"] or not state["has_standings"]
    return Assessment(
        session,
        ledger,
        row["revision"],
        row["notes"],
        row["figures"],
        is_stale,
        state["failure"],
        state["has_standings"],
    )
