"""The simulated reference fleet: 20 ships in five classes, each with 200 details and 10 years of hourly logs.

Every detail has an RAO of its own, of two loading conditions, three speeds, 24 headings and 40 frequencies.
"""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml

from benchmarks.measuring import hullwatch
from hullwatch.models.units import DAY
from hullwatch.service.imports.importing import import_paths
from hullwatch.service.simulation.voyages import Trade, sail
from hullwatch.service.simulation.weather import Weather
from hullwatch.storage.store import open_store

SHIPS, DETAILS, YEARS, SISTERS = 20, 200, 10, 4
END = datetime(2026, 1, 1, tzinfo=UTC)
LOADINGS, KNOTS, HEADINGS, OMEGA = ["loaded", "ballast"], [0, 8, 16], np.arange(0, 360, 15), np.linspace(0.2, 2.15, 40)
CURVES = [f"dnv-c203-2016/{name}/{where}" for name in ("D", "E", "F", "F1") for where in ("air", "cathodic")]
TRADES = [
    Trade(((60.2, -146.9), (54, -137.5), (40.2, -125.6), (33.6, -118.3)), 14.5, (30, 60), detour=(0, -7)),
    Trade(((35, 140.5), (42, 150), (50.5, 180), (51, -150), (48.5, -125)), 15, (40, 80), detour=(-11, 0)),
    Trade(((-24.2, -46), (-8, -33.5), (15, -26), (43, -10.5), (49, -5.5)), 12.5, (60, 160), detour=(0, -4)),
]


def amplitudes(ship, number):
    """By loading, speed, heading and frequency. One in four has a resonance that is one frequency step wide."""
    rng = np.random.default_rng([ship, number])
    loading, speed, beta, omega = np.meshgrid([0, 1], np.array(KNOTS) / 16, np.radians(HEADINGS), OMEGA, indexing="ij")
    peak = rng.uniform(0.45, 0.8) + 0.15 * np.sin(beta) ** 2 + 0.05 * loading + 0.04 * speed * np.cos(beta)
    gain = np.exp(-(((omega - peak) / rng.uniform(0.12, 0.3)) ** 2)) + rng.uniform(0, 0.2) * (omega > peak)
    gain *= 1 + rng.uniform(-0.4, 0.4) * np.sin(beta) + rng.uniform(-0.4, 0.4) * np.cos(2 * beta)
    gain += (number % 4 == 0) * 1.5 * (omega == OMEGA[rng.integers(3, 14)])
    return (rng.uniform(2, 7) * gain * (1 + 0.25 * speed) * (1 + rng.uniform(-0.4, 0.2) * loading)).round(3)


def detail_keys(ship, number):
    return {
        "id": f"detail-{number:03}",
        "space": f"{'Ballast' if number % 2 else 'Cargo'} tank {number % 24 // 2 + 1}",
        "x_m": 40 + 15 * (number % 24 // 2) + number // 24,
        "y_m": 5 * (number % 9) - 20,
        "z_m": 3 * (number % 7),
        "sn_curve": CURVES[number % len(CURVES)],
        "thickness_mm": 12 + number % 20,
        "method": "wirsching-light" if number % 10 == 0 else "narrow-band",
        "response": {"kind": "stress-rao", "file": f"rao-{number:03}.parquet", "unit": "MPa/m"},
    }


def log_of(ship, years=YEARS):
    """With the seas that it met. It runs on for some days after END."""
    rng, start = np.random.default_rng(ship), END.replace(year=END.year - years).timestamp()
    log = sail(TRADES[ship % len(TRADES)], Weather(rng), rng, start, END.timestamp() + 10 * DAY)
    return log.assign(time=pd.to_datetime(log["time"], unit="s", utc=True))


def write_ship(folder: Path, ship, details=DETAILS, years=YEARS):
    folder.mkdir(parents=True, exist_ok=True)
    axes = {"loading": LOADINGS, "speed_kn": KNOTS, "heading_deg": HEADINGS, "omega_rad_s": OMEGA}
    grid = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    for number in range(details):
        grid.assign(amplitude=amplitudes(ship, number).ravel()).to_parquet(folder / f"rao-{number:03}.parquet")
    vessel = {
        "id": folder.name,
        "class": f"class-{ship // SISTERS}",
        "simulated": True,
        "length_m": 233,
        "breadth_m": 42,
    }
    vessel |= {
        "depth_m": 21,
        "delivered": f"{END.year - years}-01-01",
        "loading_conditions": {name: {} for name in LOADINGS},
    }
    vessel["details"] = [detail_keys(ship, number) for number in range(details)]
    vessel["gauges"] = [
        {"id": f"SG{number:02}", "unit": "MPa", "detail": f"detail-{number:03}"} for number in range(min(16, details))
    ]
    (folder / "fleet.yaml").write_text(yaml.safe_dump({"vessels": [vessel]}, sort_keys=False))
    log = log_of(ship, years)
    log[log["time"] <= END].to_parquet(folder / "log.parquet", index=False)
    return [folder / "fleet.yaml", folder / "log.parquet"]


def day_after(ship, day, path):
    """One more day's log, and the time at which it ends."""
    log, start = log_of(ship), END + timedelta(days=day)
    log[log["time"].between(start, start + timedelta(days=1), inclusive="right")].to_parquet(path, index=False)
    return start + timedelta(days=1)


def assessed(data: Path, ships=SHIPS):
    """Builds an installation in that folder, unless an earlier benchmark has."""
    if not data.exists():
        with open_store(data) as store, TemporaryDirectory() as scratch:
            for ship in range(ships):
                for result in import_paths(store, write_ship(Path(scratch, f"ship-{ship:02}"), ship)):
                    assert result.error is None, result.error
        hullwatch(data, "assess", "--as-of", END.isoformat(), HULLWATCH_WORKERS="2")
    return data
