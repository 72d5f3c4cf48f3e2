import io
import struct
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from nptdms import ChannelObject, TdmsWriter
from scipy.io import savemat

from hullwatch.errors import InputError
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.signal_count import count_signal
from tests.files import T0, strain, wave_stress, workbook, write

SIGNAL = wave_stress(1, 300).round(2)
TABLE = strain(SIGNAL, SG2=-SIGNAL)
SECONDS = np.arange(len(SIGNAL)) / 4
NAIVE = T0.replace(tzinfo=None)


def tdms():
    stream, timing = io.BytesIO(), {"wf_start_time": np.datetime64(NAIVE), "wf_start_offset": 0.0, "wf_increment": 0.25}
    with TdmsWriter(stream) as writer:
        for half in np.split(SIGNAL, 2):
            writer.write_segment(
                [ChannelObject("hull", "SG1", half, timing), ChannelObject("hull", "SG2", -half, timing)]
            )
    return stream.getvalue()


def matlab(**variables):
    stream = io.BytesIO()
    savemat(stream, variables)
    return stream.getvalue()


def catman(export_format):
    def text(value):
        return struct.pack("<h", len(value)) + value.encode()

    day = T0.timestamp() / 86400 + 25569
    extended = struct.pack("<dd124xB7x", day, 250, export_format)
    header = text("") * 33 + struct.pack("<h16x", 2)
    for name in ("SG1", "SG2"):
        header += (
            struct.pack("<hi", 0, len(SIGNAL)) + text(name) + text("MPa") + text("") + struct.pack("<4xdi", day, 148)
        )
        header += extended + bytes(5) + text("") + bytes(4)
    data = b""
    for values in (SIGNAL, -SIGNAL):
        packed = struct.pack("<dd", -163.835, 163.835) + np.round((values + 163.835) * 100).astype("<u2").tobytes()
        data += packed if export_format == 2 else values.tobytes()
    return struct.pack("<hi", 5012, 6 + len(header)) + header + data


TOA5_HEAD = '"TOA5","Bridge","CR6"\n"TIMESTAMP","RECORD","SG1","SG2"\n"TS","RN","MPa","MPa"\n"","","Smp","Smp"\n'
FORMS = {
    "wide": (TABLE, {}),
    "long": (TABLE.melt("time", var_name="gauge").sort_values("time"), {}),
    "newest first": (TABLE[::-1], {}),
    "stamps to the second": (TABLE.assign(time=TABLE["time"].str[:19]), {}),
    "elapsed seconds": (TABLE.assign(time=SECONDS), {"start": T0}),
    "elapsed milliseconds": (TABLE.assign(time=SECONDS * 1000).rename(columns={"time": "Time [ms]"}), {"start": T0}),
    "unix time": (TABLE.assign(time=T0.timestamp() + SECONDS), {}),
    "no time": (TABLE.drop(columns="time"), {"start": T0, "rate_hz": 4}),
    "parquet": (TABLE.assign(time=pd.to_datetime(TABLE["time"])).set_index("time").rename_axis(None).to_parquet(), {}),
    "workbook": (
        workbook(
            Strain=[
                ["time", "SG1", "SG2"],
                *([NAIVE + timedelta(seconds=t), x, -x] for t, x in zip(SECONDS, SIGNAL, strict=True)),
            ]
        ),
        {},
    ),
    "toa5": (TOA5_HEAD + "".join(f'"{t[:10]} {t[11:22]}",{n},{a},{b}\n' for n, t, a, b in TABLE.itertuples()), {}),
    "tdms": (tdms(), {}),
    "catman": (catman(0), {}),
    "catman packed": (catman(2), {}),
    "matlab with datenum": (matlab(time=719529 + (T0.timestamp() + SECONDS) / 86400, SG1=SIGNAL, SG2=-SIGNAL), {}),
    "matlab matrix with a rate": (matlab(record={"SG": np.column_stack([SIGNAL, -SIGNAL]), "fs": 4}), {"start": T0}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_signal(show, form):
    content, options = FORMS[form]
    result = show(content, **options)
    assert (result.kind, result.records, list(result.columns)) == ("strain", len(SIGNAL), ["SG1", "SG2"])
    assert (result.start, result.end) == (T0, T0 + timedelta(seconds=299.75))
    first, second = result.columns.values()
    assert (first.mean, first.max, second.max) == pytest.approx((SIGNAL.mean(), SIGNAL.max(), -SIGNAL.min()), abs=0.006)


ASTM = "-2\n1\n-3\n5\n-1\n3\n-4\n4\n-2\n"


@pytest.mark.parametrize("header", ["", "load\n", "stress (MPa)\n"])
def test_rainflow_of_a_bare_column(tmp_path, header):
    result = count_signal(write(tmp_path / "astm.txt", header + ASTM), curve="csr/D/corrosive")
    assert result.cycles == [(3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)]
    assert result.damage == pytest.approx((13.5 + 96 + 108 + 512 + 364.5) / 7.6e11, abs=0, rel=1e-12)
    assert any("takes its numbers as MPa" in note for note in result.notes) == ("MPa" not in header)


@pytest.mark.parametrize(
    ("unit", "curve", "mpa"),
    [
        ("microstrain", "den/F", 0.206),
        ("microstrain", "fat/aluminium/18", 0.07),
        ("strain", "den/F", 206_000),
        ("ksi", "den/F", 6.894757),
    ],
)
def test_a_unit_turns_ranges_into_stress(tmp_path, unit, curve, mpa):
    result = count_signal(write(tmp_path / "astm.txt", ASTM), ReadOptions(units={"*": unit}), curve=curve)
    assert (result.unit, result.cycles[-1][0]) == ("MPa", pytest.approx(9 * mpa))


def test_rainflow_needs_to_know_which_signal(tmp_path):
    path = write(tmp_path / "two.csv", TABLE)
    with pytest.raises(InputError, match="Pass --column with one of SG1, SG2"):
        count_signal(path)
    assert count_signal(path, column="sg2").cycles[-1][0] == pytest.approx(np.ptp(SIGNAL))


@pytest.mark.parametrize(
    "content",
    [
        "start,end,gauge,range (MPa),cycles\n{0},SG1,15.536,100\n{0},SG1,25.329,10\n",
        "start,end,gauge,range_from (MPa),range_to,count\n{0},SG1,10,20,100\n{0},SG1,20,30,10\n",
        "start,end,gauge,unit,0-10,10-20,20-30\n{0},SG1,MPa,,100,10\n",
    ],
)
def test_histograms_counted_on_board(read, content):
    """Cycles spread evenly over 10 to 20 have a mean cube of (20⁴ − 10⁴)/40 = 3750."""
    (window,) = read(content.format("2024-01-30T00:00Z,2024-01-31T00:00Z"))[0].windows
    assert (window.channel, window.unit, window.end - window.start) == ("SG1", "MPa", 86400)
    assert window.cycles.count @ window.cycles.range**3 == pytest.approx(100 * 3750 + 10 * 16250, rel=1e-4)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "start,end,gauge,range,cycles\n2024-01-30,2024-01-31,SG1,10,5\n2024-01-30,2024-02-01,SG1,10,9\n",
            "running totals",
        ),
        ("start,end,gauge,amplitude,cycles\n2024-01-30,2024-01-31,SG1,10,5\n", "S-N curves take ranges"),
        ("start,end,gauge,range,cycles\n2024-01-30,2024-01-31,SG1,10,-5\n", "must be complete"),
    ],
)
def test_a_doubtful_histogram_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_remark_before_the_unit_is_part_of_a_gauges_name(show):
    text = "time,Deck (Port) [MPa],Deck (Stbd) [MPa]\n2024-03-04 00:00:00,1,3\n2024-03-04 00:00:00.1,2,4\n"
    assert list(show(text).columns) == ["Deck (Port)", "Deck (Stbd)"]


def test_labview_counts_from_1904(show):
    assert show("Time,SG1 (MPa)\n3792355200.0,1\n3792355200.1,2\n").start.isoformat() == "2024-03-04T00:00:00+00:00"


def test_a_column_with_no_header_does_not_go_unnoticed(show):
    rows = "".join(f"2024-01-01T00:00:0{second}Z,{second % 2},{second % 3}\n" for second in range(9))
    assert "Column 3 has no header" in " ".join(show("time,SG1 (MPa),\n" + rows).notes)
