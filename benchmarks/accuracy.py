"""Each detail's CDR in the ledger, beside direct integration of every hour, with no table."""

from datetime import timedelta
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import gamma, gammainc, gammaincc

from benchmarks import reference_fleet as fleet
from benchmarks.measuring import show
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.voyage.exposure import Source
from hullwatch.service.assess import assess
from hullwatch.service.imports.importing import import_paths
from hullwatch.service.ledger.exposure import load_exposure
from hullwatch.service.status import status
from hullwatch.storage.store import open_store

# The midpoint rule, on cells that fit between the RAOs' points.
OMEGA, DIRECTIONS = 0.2 + 0.005 * (np.arange(390) + 0.5), 2.5 * (np.arange(144) + 0.5)
SPEEDS = np.array(fleet.KNOTS) * 1852 / 3600


def hats(nodes, at, **keys):
    return np.array([np.interp(at, nodes, row, **keys) for row in np.eye(len(nodes))])


def weights(hs, tp, beta, speed):
    """What the square of an RAO is multiplied by, for m0, m2 and m4."""
    peak = 2 * np.pi / tp
    density = 5 / 16 * hs**2 * peak**4 / OMEGA**5 * np.exp(-1.25 * (peak / OMEGA) ** 4) * 0.005
    energy = np.outer(np.maximum(np.cos(np.radians(DIRECTIONS - beta)), 0) ** 2 * 2.5 / 90, density)
    felt = (OMEGA - np.outer(np.cos(np.radians(DIRECTIONS)), OMEGA**2 * speed / 9.81)) ** 2
    return np.array([energy, energy * felt, energy * felt**2], np.float32).reshape(3, -1)


def moments(ship, exposure, rows):
    """By detail, row and order. Between two speeds, |H|² = (1−w)² A² + 2w(1−w) AB + w² B²."""
    hs, tp, wave_from = exposure.waves[rows, 0].T
    beta, speed, loading = 180 + exposure.heading[rows] - wave_from, exposure.speed[rows], exposure.loading[rows]
    place = np.interp(speed, SPEEDS, range(len(SPEEDS)))
    slower = np.minimum(place.astype(int), len(SPEEDS) - 2)
    given = np.array([fleet.amplitudes(ship, number) for number in range(fleet.DETAILS)])
    fine = hats(fleet.HEADINGS, DIRECTIONS, period=360).T @ given @ hats(fleet.OMEGA, OMEGA)
    fine, found = fine.reshape(*fine.shape[:3], -1).astype(np.float32), np.zeros((fleet.DETAILS, len(rows), 3))
    for condition, lower in set(zip(loading, slower, strict=True)):
        a, b = fine[:, condition, lower], fine[:, condition, lower + 1]
        products, own = (
            np.concatenate([a * a, a * b, b * b]),
            np.flatnonzero((loading == condition) & (slower == lower)),
        )
        for some in np.array_split(own, len(own) // 200 + 1):
            by_cell = np.concatenate([weights(hs[row], tp[row], beta[row], speed[row]) for row in some])
            aa, ab, bb = (products @ by_cell.T).reshape(3, fleet.DETAILS, len(some), 3)
            w = (place - slower)[some, None]
            found[:, some] = (1 - w) ** 2 * aa + 2 * w * (1 - w) * ab + w**2 * bb
    return found


def damage_rate(keys, m0, m2, m4):
    curve = sn_curve(keys["sn_curve"]).at_thickness(keys["thickness_mm"])
    (upper, log_k1), (lower, log_k2), q = (curve.m1, curve.log_k1), curve.lower_slope, np.sqrt(8 * m0)
    z = (curve.knee_range / q) ** 2
    per_cycle = q**upper * gamma(1 + upper / 2) * gammaincc(1 + upper / 2, z) / 10**log_k1
    per_cycle += q**lower * gamma(1 + lower / 2) * gammainc(1 + lower / 2, z) / 10**log_k2
    if keys["method"] == "wirsching-light":
        floor = 0.926 - 0.033 * upper
        per_cycle *= floor + (1 - floor) * (1 - np.sqrt(1 - m2**2 / (m0 * m4))) ** (1.587 * upper - 2.323)
    return per_cycle * np.sqrt(m2 / m0) / (2 * np.pi)


def in_following_seas(log):
    """Fast, and in seas so short that the ship overtakes some of the waves."""
    log, rng = log[log["status"] == "at sea"].tail(600), np.random.default_rng(1)
    astern = (log["heading_deg"] + 180 + rng.uniform(-30, 30, len(log))) % 360
    return log.assign(wave_from_deg=astern, tp_s=rng.uniform(5, 11, len(log)), speed_kn=rng.uniform(12, 16, len(log)))


def worst_difference(folder, ship, change):
    files = fleet.write_ship(folder / f"ship-{ship}", ship, years=1)
    change(pd.read_parquet(files[1])).to_parquet(files[1], index=False)
    with open_store(folder / f"data-{ship}") as store:
        import_paths(store, files)
        assess(store, as_of=fleet.END)
        ours = {row.detail: row.damage.predicted for row in status(store)}
        with store.reading() as session:
            span = (fleet.END - timedelta(days=400)).timestamp(), fleet.END.timestamp()
            exposure = load_exposure(session, f"ship-{ship}", *span)
    rows = np.flatnonzero(exposure.source == Source.PREDICTED)
    seconds, differences = (exposure.end - exposure.start)[rows], []
    for number, own in enumerate(moments(ship, exposure, rows)):
        keys = fleet.detail_keys(ship, number)
        differences.append(abs(ours[keys["id"]] / (damage_rate(keys, *own.T) @ seconds) - 1))
    return 100 * np.max(differences), f"{len(rows):,} hours; the worst with a narrow peak: {max(differences[::4]):.2%}"


def main(folder):
    # Every fix has a heading, since with none the ledger takes a mean over all.
    as_sailed = partial(pd.DataFrame.fillna, value={"heading_deg": 0})
    for ship, what, change in ((0, "A year as sailed", as_sailed), (1, "Following seas", in_following_seas)):
        worst, note = worst_difference(folder, ship, change)
        show(f"{what}, the worst of {fleet.DETAILS} details", worst, "%", most=0.5, note=note)
