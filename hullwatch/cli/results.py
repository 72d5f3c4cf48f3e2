"""Commands that update the ledger and print its figures."""

from datetime import UTC, datetime
from typing import Annotated, Any

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import From, Json, To, Vessel, time_option
from hullwatch.cli.output import number, percent

_NO_VESSELS = "There are no vessels yet. Import a fleet file, or try `hullwatch demo`."


def assess(
    rebuild: Annotated[bool, typer.Option("--rebuild", help="Recompute everything from the imports.")] = False,
    as_of: Annotated[datetime | None, time_option("--as-of", help="Assess up to this time, not now.")] = None,
    vessel: Vessel = None,
    json: Json = False,
) -> None:
    """Bring the ledger, the risk, the plans and the alerts up to date."""
    from hullwatch.service.alerts.delivery import deliver
    from hullwatch.service.assess import Assessed, assess
    from hullwatch.storage.store import open_store

    def show(result: Assessed) -> None:
        if not (result.error or json):
            output.say(
                f"{result.vessel}: assessed to {result.as_of:%Y-%m-%d %H:%M} UTC, {result.recomputed_days:,} "
                "detail-days recomputed"
            )

    with open_store() as store:
        with output.progress("Assessing") as on_progress:
            told: dict[str, Any] = {"on_result": show, "on_progress": on_progress}
            results = assess(store, as_of=as_of or datetime.now(UTC), vessel=vessel, rebuild=rebuild, **told)
        deliver(store)
    for result in results:
        if result.error:
            output.warn(f"{result.vessel} could not be assessed: {result.error}")
    if json:
        output.print_json(results)
    if not results:
        output.warn(_NO_VESSELS)
    if any(result.error for result in results):
        raise typer.Exit(1)


def status(vessel: Vessel = None, start: From = None, end: To = None, json: Json = False) -> None:
    """Show a row a detail, worst first, as of the last assessment."""
    from hullwatch.service.assessments.fleet import fleet_status
    from hullwatch.service.plans.caveats import rests_on
    from hullwatch.service.plans.reasons import name_of, reason_of
    from hullwatch.service.status import status
    from hullwatch.storage.store import open_store

    with open_store() as store:
        rows = status(store, vessel=vessel, start=start, end=end)
        ships = [each for each in fleet_status(store) if vessel in (None, each.id)]
    if json:
        output.print_json(rows)
    elif rows:
        output.print_status(rows, period_from=start)
    for ship in ships:
        for each in ship.other_decisions:
            if each.flag in ("inspect", "repair") and ship.as_of:
                output.warn(f"{ship.id}, {name_of(each)}: {reason_of(each, ship.as_of.date())}")
        if ship.caveats and ship.flag == "ok":
            output.warn(f"{ship.id} is ok, but that rests on {rests_on(ship.caveats)}.")
    if not rows:
        output.warn(_NO_VESSELS)
    if stale := sorted({row.vessel for row in rows if row.stale}):
        output.warn(f"These figures do not hold the latest imports for {', '.join(stale)}. Run `hullwatch assess`.")


def gauges(
    gauge: Annotated[str | None, typer.Argument(help="With --vessel: list this gauge's windows.")] = None,
    vessel: Vessel = None,
    start: From = None,
    end: To = None,
    json: Json = False,
) -> None:
    """Show what each gauge has measured, with the share of vibration."""
    from hullwatch.service.results.gauges import gauge_windows, list_gauges
    from hullwatch.storage.store import open_store

    if (gauge and not vessel) or (not gauge and (start or end)):
        raise typer.BadParameter("a gauge's windows need both GAUGE and --vessel.")
    with open_store() as store:
        if gauge and vessel:
            windows = gauge_windows(store, vessel=vessel, gauge=gauge, start=start, end=end)
            headers = ["Start", ">Mean MPa", ">Min", ">Max", ">Deviation", ">Tz s", ">Damage", ">Wave band", ">Slams"]
            figures = (
                (
                    w.mean_mpa,
                    w.minimum_mpa,
                    w.maximum_mpa,
                    w.deviation_mpa,
                    w.zero_crossing_period_s,
                    w.damage,
                    w.wave_damage,
                    w.slams,
                )
                for w in windows
            )
            rows = [
                [f"{w.start:%Y-%m-%d %H:%M:%S}", *(number(v, 3) for v in row)]
                for w, row in zip(windows, figures, strict=True)
            ]
            return output.print_json(windows) if json else output.print_table(headers, rows)
        summaries = list_gauges(store, vessel=vessel)
    headers = ["Vessel", "Gauge", "Detail", ">Hours", ">Damage", ">Vibration", ">Slow", ">Slams"]
    rows = [
        [
            g.vessel,
            g.gauge,
            g.detail,
            f"{g.hours:,.1f}",
            number(g.damage, 3),
            percent(g.vibration_share),
            percent(g.slow_share),
            number(g.slams, 9),
        ]
        for g in summaries
    ]
    return output.print_json(summaries) if json else output.print_table(headers, rows)


def waves_needed(vessel: Vessel = None, json: Json = False) -> None:
    """List the areas and dates that lack sea states. --json gives requests for the Climate Data Store."""
    from hullwatch.service.hindcasts.needed import waves_needed
    from hullwatch.storage.store import open_store

    with open_store() as store:
        needs = waves_needed(store, vessel=vessel)
    if json:
        output.print_json(needs)
    elif not needs:
        output.say("Every logged hour at sea has a sea state, as of the last assessment.")
    else:
        rows = (
            [
                n.vessel,
                f"{n.request['year'][0]}-{n.request['month'][0]}",
                str(len(n.request["day"])),
                *map(str, n.request["area"]),
                f"{n.hours:,.0f}",
            ]
            for n in needs
        )
        output.print_table(["Vessel", "Month", ">Days", ">North", ">West", ">South", ">East", ">Hours"], rows)


def curves(json: Json = False) -> None:
    """List the built-in S-N curves."""
    from hullwatch.models.fatigue.catalogue import CURVE_NAMES, sn_curve
    from hullwatch.models.fatigue.joints import JOINTS

    known = [sn_curve(name) for name in CURVE_NAMES]
    if json:
        output.print_json(known)
        return
    rows = (
        [c.name, number(c.m1), f"{c.log_k1:.3f}", number(c.knee_cycles), number(c.m2), number(c.thickness_exponent)]
        for c in known
    )
    output.print_table(["Name", ">m1", ">log K1", ">Knee", ">m2", ">Thickness k"], rows)
    output.say("\nAnd fat/steel/N and fat/aluminium/N, for any FAT class N. In place of N, a type of joint:\n")
    joints = (
        [f"joint-{name}", str(steel), str(aluminium), words] for name, (steel, aluminium, words) in JOINTS.items()
    )
    output.print_table(["Name", ">Steel", ">Aluminium", "Joint"], joints)
