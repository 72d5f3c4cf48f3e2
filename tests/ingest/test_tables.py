"""A table gives the same result however it was saved, or is refused with the cause and the flag."""

import gzip
import io
import zipfile
from datetime import UTC, datetime, time

import pandas as pd
import pytest

from hullwatch.errors import InputError
from hullwatch.ingest.mapping import read_mapping
from hullwatch.ingest.preview import preview
from tests.files import workbook, write

HEADER = "time,latitude,longitude,speed_kn,hs_m,tp_s"
ROWS = ["2024-03-13T12:00Z,35.5,-40.25,12.5,3.5,9.5", "2024-03-13T18:00Z,35.5,-41.75,12.0,4.0,10.0"]
CLEAN = "\n".join([HEADER, *ROWS, ""])
NOON = datetime(2024, 3, 13, 12, tzinfo=UTC)


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def as_parquet():
    return pd.read_csv(io.StringIO(CLEAN), parse_dates=["time"]).to_parquet()


SAVINGS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows code page": CLEAN.replace("latitude", "Latitude (°)").encode("cp1252"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": CLEAN.replace(",", "   "),
    "quoted decimal commas": "\n".join(
        ",".join(f'"{c.replace(".", ",")}"' for c in r.split(",")) for r in [HEADER, *ROWS]
    ),
    "titles": "Position report, voyage 4\nDate:,2024-03-14\n\n" + CLEAN,
    "unit row": "\n".join(["Time,Lat,Lon,Speed,Hs,Tp", "UTC,deg,deg,knots,m,s", *ROWS]),
    "empty rows and columns": "\n".join([",,,,,,", "," + HEADER, ",,,,,,", "," + ROWS[0], "", "," + ROWS[1]]),
    "capitals and padding": CLEAN.upper().replace(",", " , "),
    "other names": "\n".join(["Timestamp (UTC),LAT,Long,SOG [kts],Significant wave height (m),Peak period (s)", *ROWS]),
    "a header repeated": "\n".join([HEADER, ROWS[0], HEADER, ROWS[1]]),
    "a note with a line break": "\n".join([HEADER + ",remark", ROWS[0] + ',"heavy\nswell, rolling"', ROWS[1] + ","]),
    "comments": "\n".join(["# made by hand", HEADER, ROWS[0], "# clocks changed", ROWS[1]]),
    "a minus that trails": CLEAN.replace("-40.25", "40.25-").replace("-41.75", "(41.75)"),
    "full-width digits": CLEAN.replace("35.5", "３５.５"),
    "units in the cells": CLEAN.replace("3.5,", "3.5 m,"),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(readme="About this archive", log=CLEAN),
    "parquet": as_parquet(),
    "workbook": workbook(
        About=[["Voyage 4"]],
        Log=[
            ["MV Aurora"],
            [],
            HEADER.split(","),
            [NOON.replace(tzinfo=None), 35.5, -40.25, 12.5, 3.5, 9.5],
            ["13.03.2024 18:00", "35,5", -41.75, 12, 4, 10],
        ],
    ),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_saving_changes_nothing(show, saving):
    result = show(SAVINGS[saving])
    assert (result.kind, result.records, result.start, result.end.hour) == ("voyage-log", 2, NOON, 18)
    means = {name: column.mean for name, column in result.columns.items()}
    assert means == {"latitude": 35.5, "longitude": -41, "speed_kn": 12.25, "hs_m": 3.75, "tp_s": 9.75}


@pytest.mark.parametrize(
    "spelling",
    [
        "2024-03-13 12:00:00",
        "2024-03-13T21:00:00+09:00",
        "2024-03-13 07:00 -0500",
        "2024-03-13 12:00 UTC",
        "2024-03-13 08:00 EDT",
        "2024/03/13 12:00",
        "13/03/2024 12:00",
        "3/13/2024 12:00:00 PM",
        "3/13/24 12:00",
        "13.03.2024 12.00",
        "13-Mar-2024 12:00",
        "13MAR24 1200Z",
        '"Wed, 13 March 2024 12:00 GMT"',
        '"March 13th, 2024 12:00"',
        "20240313T120000Z",
        "202403131200",
        "2024031312",
        "1710331200",
        "1710331200000",
        "45364.5",
    ],
)
def test_date_spellings(show, spelling):
    assert show(f"time,lat,lon\n{spelling},35,-40\n").start == NOON


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Date,Time", "13/03/2024,12:00"),
        ("Time,Date", "1200,2024-03-13"),
        ("Date,Hour", "2024-03-13,12"),
        ("Date,Time (UTC)", "2024-03-13,12:00"),
        ("Year,Month,Day,Hour", "2024,3,13,12"),
        ("Date,Time,UTC offset", "2024-03-13,09:00,-3"),
        ("Date,Time (LT),Zone", "2024-03-13,09:00,UTC-3"),
        ("Date,Time (LT),ZD", "2024-03-13,09:00,+3"),
        ("Date,Time (LT),Zone", "2024-03-13,09:00,+3"),
        ("Local time,Time zone", "2024-03-13 09:00,America/Sao_Paulo"),
        ("Date (LT),Time (LT),Date (UTC),Time (UTC)", "2024-03-13,09:00,2024-03-13,12:00"),
    ],
)
def test_time_in_several_columns(show, header, cells):
    assert show(f"{header},lat,lon\n{cells},35,-40\n").start == NOON


def test_a_workbook_with_a_date_cell_and_a_time_cell(show):
    assert show(workbook(Noon=[["Date", "Time", "Lat", "Lon"], [NOON.date(), time(12), 35, -40]])).start == NOON


def test_a_time_with_no_zone_is_utc_and_the_report_says_so(show):
    assert "read as UTC" in show("time,lat,lon\n2024-03-13 12:00,35,-40\n").notes[0]


def test_a_named_zone_follows_its_summer_time(show):
    result = show("time,lat,lon\n2024-03-31 01:00,60,5\n2024-03-31 04:00,60,5\n", timezone="Europe/Oslo")
    assert (result.start.hour, result.end.hour) == (0, 2)


def test_units_in_headers_are_converted(show):
    columns = show("time,lat,lon,Speed (m/s),Hs [ft],Tp\n2024-03-13T12:00Z,35,-40,5.144444,10,9\n").columns
    assert (columns["speed_kn"].mean, columns["hs_m"].mean) == pytest.approx((10, 3.048))


@pytest.mark.parametrize(
    ("content", "words", "options", "settled"),
    [
        (
            "time,lat,lon\n03/04/2024 12:00,35,-40\n",
            "row 2: 03/04/2024 could be 3 April or 4 March, and no other row settles it. Pass --day-first",
            {"day_first": False},
            lambda result: result.start.month == 3,
        ),
        (
            "time,hs,period\n2024-03-13T12:00Z,3,8\n",
            "does not say which wave period it is. Pass --period",
            {"period": "tz"},
            lambda result: result.columns["tz_s"].mean == 8,
        ),
        (
            'time,SG1\n2024-03-13T12:00Z,"1,234"\n',
            "decimal comma or a thousands separator",
            {"decimal": "."},
            lambda result: result.columns["SG1"].mean == 1234,
        ),
        (
            "Time (LT),lat,lon\n2024-03-13 09:00,35,-40\n",
            "local time, and no column gives its zone. Pass --timezone",
            {"timezone": "ship"},
            lambda result: result.start == NOON,
        ),
        (
            "time,Hs (fathoms),tp\n2024-03-13T12:00Z,10,8\n",
            "is not a unit of length. Pass --unit hs_m=UNIT",
            {"units": {"hs_m": "ft"}},
            lambda result: result.columns["hs_m"].mean == pytest.approx(3.048),
        ),
        (
            "time,lat,Laengde\n2024-03-13T12:00Z,35,-40\n",
            "no column holds longitude",
            {"columns": {"longitude": "Laengde"}},
            lambda result: result.columns["longitude"].mean == -40,
        ),
    ],
)
def test_what_is_ambiguous_is_refused_and_its_flag_settles_it(show, content, words, options, settled):
    with pytest.raises(InputError, match=words):
        show(content)
    assert settled(show(content, **options))


def test_a_later_row_settles_the_order_of_day_and_month(show):
    assert show("time,lat,lon\n03/04/2024 12:00,35,-40\n03/14/2024 12:00,35,-40\n").start.month == 3


def test_both_orders_in_one_file_are_refused(show):
    with pytest.raises(InputError, match="13/03/2024 has the day first, but 03/14/2024 in row 3"):
        show("time,lat,lon\n13/03/2024 12:00,35,-40\n03/14/2024 12:00,35,-40\n")


def test_thousands_separators(show):
    assert show("time;SG1\n0,0;1.234,5\n0,25;1.236\n0,5;998,5\n").columns["SG1"].mean == pytest.approx(3469 / 3)


def test_a_saved_mapping_describes_an_odd_export(tmp_path):
    mapping = "columns: {time: Dato+Kl, latitude: N, longitude: O, hs_m: Sjo, tz_s: Per}\n"
    mapping += "units: {hs_m: dm}\nday_first: true\ntimezone: '+01:00'\n"
    export = write(tmp_path / "export.txt", "Dato;Kl;N;O;Sjo;Per\n03/04/2024;13:00;60,5;4,5;25;6\n")
    result = preview(export, read_mapping(write(tmp_path / "vendor.yaml", mapping)))
    assert (result.start, result.columns["hs_m"].mean) == (datetime(2024, 4, 3, 12, tzinfo=UTC), 2.5)


def test_a_few_bad_rows_are_set_aside_and_named_by_their_line(show):
    rows = [f"2024-03-13T{hour:02}:00Z,35,-40" for hour in range(20)]
    rows[3], rows[7], rows[9] = "yesterday,35,-40", "2024-03-13T07:00Z,35", "#REF!,35,-40"
    result = show("\n".join(["A title", "", "time,lat,lon", *rows]))
    assert result.records == 17
    assert {each.cause: each.where for each in result.interventions} == {
        "not the 3 cells of the header": ["row 11"],
        'no valid time in "time"': ["row 7", "row 13"],
    }


def test_many_bad_rows_refuse_the_file(show):
    rows = [f"2024-03-13T{hour:02}:00Z,{135 if hour % 2 else 35},-40" for hour in range(20)]
    with pytest.raises(InputError, match=r"10 of 20 rows cannot be used.*no valid position \(row 3"):
        show("\n".join(["time,lat,lon", *rows]))


def test_a_column_that_was_not_recognised_is_named(show):
    assert "Columns not used: Seegang" in " ".join(show("time,lat,lon,Seegang\n2024-03-13T12:00Z,35,-40,3\n").notes)


def test_semicolons_in_the_remarks_do_not_become_the_separator(show):
    rows = "".join(f"2024-03-04 0{hour}:00,35,20,rain; swell\n" for hour in range(3))
    assert show("time,latitude,longitude,remarks\n" + rows).records == 3
