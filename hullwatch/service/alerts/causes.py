"""What there is to be alerted about on one ship."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from hullwatch.ingest.fleet.definition import midnight
from hullwatch.ingest.report import as_day
from hullwatch.models.units import DAY
from hullwatch.service.alerts.settings import Rule, Rules
from hullwatch.service.database.session import Session
from hullwatch.service.risk.plan_items import ship_surveys
from hullwatch.service.risk.plans import current_plans
from hullwatch.service.risk.pooling import Member, Sister


@dataclass(frozen=True)
class Cause:
    rule: Rule
    subject: str
    message: str
    day: date | None = None
    """For an event. Without it, this is a condition, which lasts until it is gone."""


def causes_of(
    session: Session, rules: Rules, ship: Sister, members: list[Member], sisters: list[Sister]
) -> list[Cause]:
    next_survey = ship_surveys(ship.definition.vessel, as_day(ship.now))[0].day
    found = [
        *(cause for member in members for cause in _of_detail(rules, member, next_survey)),
        *_of_the_data(session, rules, ship),
        *_of_sisters(ship, sisters),
        *_overdue(session, rules, ship),
    ]
    return [cause for cause in found if cause.rule not in rules.off]


def _of_detail(rules: Rules, member: Member, next_survey: date) -> Iterator[Cause]:
    name, allowable, now = member.detail.id, member.detail.allowable_cdr, member.ship.now
    cdr = max(member.life.sums.cdr(), float(member.ahead.cdr[0]))
    if passed := [share for share in rules.cdr_shares if cdr >= share * allowable]:
        yield Cause(
            "cdr",
            f"{name} {max(passed):g}",
            f"{name}: CDR {cdr:.2f} has passed {max(passed):.0%} of the allowable {allowable:g}.",
        )
    if now < member.allowable_at < midnight(next_survey):
        words = f"the allowable CDR comes about {as_day(member.allowable_at):%B %Y}, before the survey of {next_survey}"
        yield Cause("allowable", name, f"{name}: {words}.")
    if member.watched.risk_due <= now and not member.repair_dates:
        yield Cause("risk", name, f"{name}: the {member.chance_in_words}.")
    ratio, fit = member.basis.measured_to_predicted, member.basis.gauge
    if ratio is not None and not 1 / rules.mismatch_ratio < ratio < rules.mismatch_ratio:
        yield Cause(
            "mismatch",
            name,
            f"{name}: measured damage from waves is {ratio:.2g} times that predicted. Check the gauge and the RAO.",
        )
    if fit and fit.drift:
        words = f"measured stress has drifted to {fit.drift:.2f} times what it was, against the prediction"
        yield Cause("drift", name, f"{name}: {words}. Check the gauge, and look for a crack or wastage near it.")


def _of_the_data(session: Session, rules: Rules, ship: Sister) -> Iterator[Cause]:
    vessel = ship.definition.vessel
    where = {"vessel": vessel.id, "end": ship.now}
    for row in session.all("heavy_days", hs=rules.heavy_weather_hs_m, **where):
        yield Cause(
            "heavy-weather", str(row["day"]), f"Heavy weather on {row['day']}: Hs up to {row['hs']:.1f} m.", row["day"]
        )
    last_fix = session.all("logged_time", vessel=vessel.id)[0]["end"]
    for gauge in vessel.gauges:
        for row in (
            session.all("overstressed_days", gauge=gauge.id, limit=gauge.limit_mpa, **where) if gauge.limit_mpa else []
        ):
            words = f"{gauge.id} reached {row['mpa']:.0f} MPa on {row['day']}, over its limit of {gauge.limit_mpa:g}."
            yield Cause("gauge-limit", f"{gauge.id} {row['day']}", words, row["day"])
        last = session.all("last_strain", vessel=vessel.id, gauge=gauge.id)[0]["end"]
        if last and ship.now - last.timestamp() > rules.silent_gauge_days * DAY:
            yield Cause("silent-gauge", gauge.id, f"{gauge.id} has given no good data since {last:%Y-%m-%d}.")
    if last_fix is not None and ship.now - last_fix > rules.stale_log_days * DAY:
        yield Cause("stale-log", "log", f"There is no position since {as_day(last_fix)}. Damage since then is assumed.")


def _of_sisters(ship: Sister, sisters: list[Sister]) -> Iterator[Cause]:
    for sister in sisters:
        for key, each in sister.records.fractures.items() if sister is not ship else ():
            place = each.detail or each.space or f"frame {each.frame or '?'}"
            words = f"The sister ship {each.vessel} was found cracked at {place} on {each.date} (fracture {key})."
            yield Cause("sister-crack", str(key), words, each.date)


def _overdue(session: Session, rules: Rules, ship: Sister) -> Iterator[Cause]:
    """Against the approved plan. An open fracture is overdue whatever the plan."""
    plans = current_plans(session, ship.definition.vessel, ship.records)
    items = [item for plan in plans.values() for item in plan.open_items if plan.state == "approved" or item.fracture]
    late = {
        item.what: item
        for item in items
        if item.action != "open" and item.by < as_day(ship.now - rules.overdue_days * DAY)
    }
    for what, item in late.items():
        yield Cause("overdue", what, f"Overdue since {item.by}: {what}.")
