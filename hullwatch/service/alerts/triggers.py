"""What there is to be alerted about on one ship."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from hullwatch.fleet.vessel import Gauge
from hullwatch.models.days import as_day
from hullwatch.models.planning import causes
from hullwatch.models.planning.decision import Decision
from hullwatch.models.planning.flags import SEVERITIES, Severity
from hullwatch.models.reliability.detail_risk import DetailRisk
from hullwatch.models.units import DAY, YEAR
from hullwatch.service.alerts.settings import Rule, Rules
from hullwatch.service.ledger.quiet import quiet_periods
from hullwatch.service.links import record_url, subject_url, vessel_url
from hullwatch.service.plans.evidence import place_of
from hullwatch.service.plans.reasons import cause_in_words, day_in_words, name_of, work_in_words
from hullwatch.service.plans.versions import current_plans
from hullwatch.service.risk.series import Sister
from hullwatch.storage.session import Session


@dataclass(frozen=True)
class Trigger:
    rule: Rule
    subject: str
    severity: Severity
    link: str
    message: str
    day: date | None = None
    """For an event. Without it, this is a condition, which lasts until it is gone."""


def triggers_of(
    session: Session,
    rules: Rules,
    ship: Sister,
    risks: Mapping[str, DetailRisk],
    decisions: Sequence[Decision],
    sisters: Sequence[Sister],
) -> list[Trigger]:
    found = [
        *(trigger for each in decisions for trigger in _of_decision(rules, ship, each)),
        *(trigger for each in risks.values() for trigger in _of_calibration(rules, each)),
        *(trigger for each in ship.definition.vessel.gauges for trigger in _of_gauge(session, rules, ship, each)),
        *_of_the_log(session, rules, ship),
        *_of_fractures(session, ship),
        *_of_sisters(ship, sisters),
        *_overdue(session, rules, ship, decisions),
    ]
    return [trigger for trigger in found if trigger.rule not in rules.off]


def _of_decision(rules: Rules, ship: Sister, decision: Decision) -> Iterator[Trigger]:
    """Each says what the decision says, and is as severe as it is."""
    name, today = name_of(decision), ship.today
    link, work = subject_url(ship.definition.vessel.id, decision), work_in_words(decision, today)
    place = " in ".join(dict.fromkeys(filter(None, (decision.detail, decision.space))))

    def trigger(rule: Rule, subject: str, cause: causes.Cause, at_most: Severity = "critical") -> Trigger:
        severity = min(max(decision.severity, "low", key=SEVERITIES.index), at_most, key=SEVERITIES.index)
        return Trigger(rule, subject, severity, link, f"{place}: {cause_in_words(cause, today)} {work}".strip())

    for cause in decision.causes:
        match cause:
            case causes.OpenCrack():
                yield trigger("fracture", str(cause.fracture), cause)
            case causes.CrackRisk() if cause.is_over_target and decision.inspect_by and decision.inspect_by <= today:
                yield trigger("risk", name, cause)
            case causes.LifeUsedUp() | causes.KeepsCracking() | causes.Wastage() if _calls_for_renewal(cause):
                yield trigger("renewal", f"{name} {cause.kind}", cause, "high")
            case causes.Coating() if not decision.detail:
                yield trigger("coating", name, cause, "medium")
            case causes.SurveyOverdue():
                yield Trigger(
                    "survey-overdue", str(cause.due_on), decision.severity, link, cause_in_words(cause, today)
                )
            case causes.FatigueDamage():
                if passed := [share for share in rules.cdr_shares if cause.cdr >= share * cause.allowable]:
                    yield trigger("cdr", f"{name} {max(passed):g}", cause, "medium")
                if cause.years_left and as_day(ship.now + cause.years_left * YEAR) < ship.calendar.surveys[0].day:
                    yield trigger("allowable", name, cause, "medium")


def _calls_for_renewal(cause: causes.Cause) -> bool:
    return not isinstance(cause, causes.Wastage) or cause.diminution >= cause.limit


def _of_calibration(rules: Rules, risk: DetailRisk) -> Iterator[Trigger]:
    name, ratio, fit = risk.place.detail, risk.history.measured_to_predicted, risk.history.gauge
    link = vessel_url(risk.place.vessel, "details", name)
    if ratio is not None and not 1 / rules.mismatch_ratio < ratio < rules.mismatch_ratio:
        words = f"{name}: measured damage from waves is {ratio:.2g} times that predicted. Check the gauge and the RAO."
        yield Trigger("mismatch", name, "medium" if ratio > 1 else "low", link, words)
    if fit and fit.drift:
        words = (
            f"{name}: measured stress has drifted to {fit.drift:.2f} times what it was, against the prediction. "
            "Check the gauge, and look for a crack or wastage near it."
        )
        yield Trigger("drift", name, "medium", link, words)


def _of_gauge(session: Session, rules: Rules, ship: Sister, gauge: Gauge) -> Iterator[Trigger]:
    vessel = ship.definition.vessel.id
    link = vessel_url(vessel, "gauges")
    if gauge.limit_mpa:
        for row in session.all("overstressed_days", vessel=vessel, gauge=gauge.id, limit=gauge.limit_mpa, end=ship.now):
            words = f"{gauge.id} reached {row['mpa']:.0f} MPa on {row['day']}, over its limit of {gauge.limit_mpa:g}."
            yield Trigger("gauge-limit", f"{gauge.id} {row['day']}", "high", link, words, row["day"])
    last = session.all("last_strain", vessel=vessel, gauge=gauge.id)[0]["end"]
    quiet = [span for span in quiet_periods(session, ship.definition, gauge) if span[0] < ship.now]
    if quiet and (last is None or last.timestamp() <= quiet[-1][1]):
        first, end = (day_in_words(as_day(time)) for time in quiet[-1])
        words = (
            f"{gauge.id} showed almost no waves from {first} to {end}. That is longer than a port stay, so these "
            "readings are not used. Check the gauge and its unit."
        )
        yield Trigger("dead-gauge", gauge.id, "medium", link, words)
    elif last and ship.now - last.timestamp() > rules.silent_gauge_days * DAY:
        yield Trigger(
            "silent-gauge", gauge.id, "low", link, f"{gauge.id} has given no good data since {last:%Y-%m-%d}."
        )


def _of_the_log(session: Session, rules: Rules, ship: Sister) -> Iterator[Trigger]:
    vessel = ship.definition.vessel.id
    link = vessel_url(vessel, "voyages")
    for row in session.all("heavy_days", vessel=vessel, hs=rules.heavy_weather_hs_m, end=ship.now):
        words = f"Heavy weather on {row['day']}: Hs up to {row['hs']:.1f} m."
        yield Trigger("heavy-weather", str(row["day"]), "low", link, words, row["day"])
    last_fix = session.all("logged_time", vessel=vessel)[0]["end"]
    if last_fix is not None and ship.now - last_fix > rules.stale_log_days * DAY:
        words = f"There is no position since {as_day(last_fix)}. Damage since then is assumed."
        yield Trigger("stale-log", "log", "low", link, words)


def _of_fractures(session: Session, ship: Sister) -> Iterator[Trigger]:
    """Those that no decision is about: one that was repaired before it was recorded, and one of doubtful place."""
    records = ship.records
    known_open = {row["subject"] for row in session.all("fracture_alerts", vessel=ship.definition.vessel.id)}
    for key, each in records.fractures.items():
        if key not in records.open_fractures and str(key) not in known_open:
            words = f"Fracture {key} was found at {each.detail or place_of(each)} on {each.date}, and is repaired."
            yield Trigger("repaired-fracture", str(key), "low", record_url(key), words, each.date)
        if key in records.open_fractures and (names := records.possible_details.get(key)):
            words = f"Fracture {key} may be at the detail {' or '.join(names[:5])}. Open its record and say which."
            yield Trigger("fracture-place", str(key), "medium", record_url(key), words)


def _of_sisters(ship: Sister, sisters: Sequence[Sister]) -> Iterator[Trigger]:
    for sister in sisters:
        for key, each in sister.records.fractures.items() if sister is not ship else ():
            place = each.detail or place_of(each)
            words = f"The sister ship {each.vessel} was found cracked at {place} on {each.date} (fracture {key})."
            yield Trigger("sister-crack", str(key), "medium", record_url(key), words, each.date)


def _overdue(session: Session, rules: Rules, ship: Sister, decisions: Sequence[Decision]) -> Iterator[Trigger]:
    """Against the approved plan. An open fracture is overdue whatever the plan."""
    vessel = ship.definition.vessel
    plans = current_plans(session, vessel, ship.records)
    items = [item for plan in plans.values() for item in plan.open_items if plan.state == "approved" or item.fracture]
    late = {
        item.what: item
        for item in sorted(items, key=lambda item: item.by, reverse=True)
        if item.action != "open" and item.by < as_day(ship.now - rules.overdue_days * DAY)
    }
    grave = {each.detail or each.fracture for each in decisions if each.severity in ("high", "critical")} - {None}
    for what, item in late.items():
        severity: Severity = "high" if (item.detail or item.fracture) in grave else "medium"
        yield Trigger("overdue", what, severity, vessel_url(vessel.id, "plan"), f"Overdue since {item.by}: {what}.")
