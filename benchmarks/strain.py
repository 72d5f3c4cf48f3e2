"""From a logger's file of 16 channels at 25 Hz to stored damage, beside a script of pandas and `rainflow`."""

import json
import shutil
import sys
from datetime import UTC, datetime, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import yaml

from benchmarks.measuring import hullwatch, kept_megabytes, run, show, table_megabytes
from benchmarks.signals import RATE_HZ, stress

CHANNELS = [f"SG{number:02}" for number in range(16)]
START = datetime(2026, 1, 1, tzinfo=UTC)
# 2 GB of text, and a tenth of that.
DAYS = 8.0
SCRIPT = """
import json, sys
import numpy, pandas, rainflow
frame = pandas.read_csv(sys.argv[1], parse_dates=["time"])
damage = {}
for name in frame.columns[1:]:
    ranges, counts = numpy.array(rainflow.count_cycles(frame[name].tolist())).T
    damage[name] = (counts * numpy.minimum(ranges**3 / 10**11.855, ranges**5 / 10**15.091)).sum()
print(json.dumps(damage))
"""


def write_strain(stem, days, start=START):
    """As CSV and as Parquet."""
    count = round(days * 86400 * RATE_HZ)
    stamps = np.datetime64(start.replace(tzinfo=None), "ms") + np.arange(count) * np.timedelta64(1000 // RATE_HZ, "ms")
    table = pa.table({"time": stamps} | {name: stress(count, seed) for seed, name in enumerate(CHANNELS)})
    pyarrow.csv.write_csv(table, stem.with_suffix(".csv"))
    pyarrow.parquet.write_table(table, stem.with_suffix(".parquet"))
    return stem.with_suffix(".csv"), stem.with_suffix(".parquet")


def write_fleet(path):
    response = {"kind": "hull-girder", "section_modulus_m3": 28.5}
    vessel = {"id": "gauged", "delivered": "2025-01-01", "length_m": 233, "breadth_m": 42, "block_coefficient": 0.84}
    vessel["loading_conditions"] = {"loaded": {"draught_m": 15}}
    vessel["details"] = [
        {"id": name, "sn_curve": "dnv-c203-2016/F/air", "response": dict(response)} for name in CHANNELS
    ]
    vessel["gauges"] = [{"id": name, "unit": "MPa", "detail": name} for name in CHANNELS]
    path.write_text(yaml.safe_dump({"vessels": [vessel]}))
    return path


def to_damage(folder, files, days, **settings):
    """The two commands' time, the larger peak of memory, and each channel's damage."""
    data, end = folder / "data", (START + timedelta(days=days)).isoformat()
    shutil.rmtree(data, ignore_errors=True)
    hullwatch(data, "import", write_fleet(folder / "fleet.yaml"))
    runs = [hullwatch(data, "import", *files, **settings), hullwatch(data, "assess", "--as-of", end)]
    rows = json.loads(hullwatch(data, "status", "--json").output)
    damage = {row["detail"]: row["damage"]["measured"] for row in rows}
    return sum(each.seconds for each in runs), max(each.megabytes for each in runs), damage


def main(folder):
    to_damage(folder, write_strain(folder / "warm", 0.05)[:1], 0.05)  # Compiles the kernels.
    seconds = {}
    for days in (DAYS / 10, DAYS):
        text, columns = write_strain(folder / "strain", days)
        peer = run(sys.executable, "-c", SCRIPT, text)
        size = f"{text.stat().st_size / 1e9:.2g} GB"
        for file, kind, target in ((text, "CSV", 5), (columns, "Parquet", 10)):
            seconds[kind, days], peak, damage = to_damage(folder, [file], days)
            for name, expected in json.loads(peer.output).items():
                np.testing.assert_allclose(damage[name], expected, rtol=2e-3)
            note = f"{seconds[kind, days]:.1f} s beside {peer.seconds:.1f} s"
            what = f"{days:g} days ({size} as text) from {kind}"
            show(what, peer.seconds / seconds[kind, days], least=target if days == DAYS else None, note=note)
            show("  peak memory", peak, "MB", most=1000, note=f"the script: {peer.megabytes:,.0f} MB")
    tables, gauge_years = table_megabytes(folder / "data"), len(CHANNELS) * DAYS / 365.25
    show("Database, a gauge-year", (tables["strain_windows"] + tables["measured_windows"]) / gauge_years, "MB")
    note = f"as CSV: {text.stat().st_size / 1e6 / gauge_years:,.0f} MB"
    show("Kept Parquet, a gauge-year", kept_megabytes(folder / "data") / gauge_years, "MB", note=note)
    for kind in ("CSV", "Parquet"):
        show(f"Time for ten times the {kind}", seconds[kind, DAYS] / seconds[kind, DAYS / 10], most=12)
