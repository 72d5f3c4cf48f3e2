from datetime import UTC, datetime
from functools import reduce
from operator import xor

import numpy as np
import pytest
from pyais import encode_dict

from hullwatch.errors import InputError
from hullwatch.models.voyage.track import Status
from tests.files import log, workbook


def causes(report):
    return {each.cause: each.count for each in report.interventions}


def checked(text, start="$"):
    return f"{start}{text}*{reduce(xor, map(ord, text)):02X}"


@pytest.mark.parametrize(
    ("latitude", "longitude", "expected"),
    [
        ("3511N", "17323W", (35 + 11 / 60, -173 - 23 / 60)),
        ("3511.5S", "00454.6E", (-35 - 11.5 / 60, 4 + 54.6 / 60)),
        ("351130N", "1732330W", (35 + 11.5 / 60, -173 - 23.5 / 60)),
        ("27° 02' 45.6\" S", "153° 30' E", (-27.046, 153.5)),
        ("N 35 11.0", "W 020-30,0", (35 + 11 / 60, -20.5)),
        ("35-11N", "173-23W", (35 + 11 / 60, -173 - 23 / 60)),
        ("35.25N", "173.5 w", (35.25, -173.5)),
        ("-0 30", "350.5", (-0.5, -9.5)),
    ],
)
def test_positions_as_written_at_sea(read, latitude, longitude, expected):
    reading, _ = read(workbook(Noon=[["time", "lat", "lon"], ["2024-03-13T12:00Z", latitude, longitude]]))
    assert reading.fixes.iloc[0][["latitude", "longitude"]].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Position", "35 30N 020 15W"), ("Position", '"35.5, -20.25"'), ("Lat,N/S,Lon,E/W", "3530,N,02015,W")],
)
def test_a_position_in_one_column_or_four(read, header, cells):
    reading, _ = read(f"time,{header}\n2024-03-13T12:00Z,{cells}\n")
    assert reading.fixes.iloc[0][["latitude", "longitude"]].tolist() == [35.5, -20.25]


@pytest.mark.parametrize("latitude", ["3571N", "35 11E", "95.0", "35.5.1"])
def test_a_position_that_cannot_be_is_not_guessed(read, latitude):
    with pytest.raises(InputError, match="no valid position"):
        read(f"time,lat,lon\n2024-03-13T12:00Z,{latitude},10\n")


@pytest.mark.parametrize("zones", [("+12", "+12", "-12", "-12"), None])
def test_a_day_repeated_at_the_date_line_gives_even_days(read, zones):
    days = [("2024-03-13", "17300E"), ("2024-03-14", "17900E"), ("2024-03-14", "17500W"), ("2024-03-15", "17300W")]
    rows = [[day, "12:00", "4500N", longitude] for day, longitude in days]
    header = ["Date", "Time", "Lat", "Long"]
    if zones:
        header, rows = [*header, "Zone"], [[*row, zone] for row, zone in zip(rows, zones, strict=True)]
    reading, _ = read(
        workbook(March=[["Noon reports"], [], header, *rows[:2]], April=[header, *rows[2:]])
        if zones
        else workbook(Noon=[header, *rows])
    )
    first = datetime(2024, 3, 13, tzinfo=UTC).timestamp()
    assert reading.fixes["time"].tolist() == [first + day * 86400 for day in range(4)]


def test_ais_not_available_values_are_left_empty_and_counted(read):
    table = log(
        range(6),
        mmsi=219000001,
        SOG=[12, 102.3, 12, 12, 12, 12],
        COG=[90, 90, 360, 90, 90, 90],
        Heading=[511, *[90] * 5],
    )
    table.loc[4, ["latitude", "longitude"]] = 91, 181
    reading, report = read(table)
    assert reading.fixes[["speed_kn", "course_deg", "heading_deg"]].isna().sum().tolist() == [1, 1, 1]
    assert len(reading.fixes) == 5
    assert sum("not available" in cause for cause in causes(report)) == 4


def test_360_is_north_in_a_log_kept_by_hand(read):
    assert read(log([0], course=360))[0].fixes["course_deg"].tolist() == [0]


@pytest.mark.parametrize("bad", [[0], [5], [11], [4, 5, 6]])
def test_impossible_jumps_are_set_aside_wherever_they_are(read, bad):
    table = log(range(12))
    table.loc[bad, "latitude"] = 40.0
    reading, report = read(table)
    assert reading.fixes["row"].tolist() == [row + 2 for row in range(12) if row not in bad]
    assert causes(report) == {"an impossible jump in position": len(bad)}


def test_a_mistyped_degree_in_noon_reports_is_set_aside(read):
    table = log(np.arange(8) * 24)
    table.loc[3, "longitude"] += 10
    assert causes(read(table)[1]) == {"an impossible jump in position": 1}


def test_a_fast_craft_loses_no_fixes(read):
    assert causes(read(log(range(12), knots=42))[1]) == {}


def test_unsorted_and_repeated_rows_give_the_clean_track(read):
    clean = log(range(8))
    reading, report = read(clean.iloc[[3, 1, 0, 7, 7, 2, 6, 5, 4]])
    assert reading.fixes["longitude"].tolist() == pytest.approx(clean["longitude"].tolist())
    assert causes(report)["repeats an earlier row"] == 1


@pytest.mark.parametrize(
    ("header", "logged"), [("speed_kn", 120), ("SOG", 120), ("speed", 22.224), ("speed", 6.17333), ("speed", 12)]
)
def test_the_distance_run_shows_the_unit_of_speed(read, header, logged):
    assert read(log(range(6), **{header: logged}))[0].fixes["speed_kn"].tolist() == pytest.approx([12] * 6, rel=1e-5)


def test_statuses_in_words_and_codes(read):
    words = {"Moored": 1, "In Port": 1, "berthed": 1, "dry-dock": 1, "5": 1, "at sea": 0, "Departed port": 0, "0": 0,
             "Under way using engine": 0, "At anchor": 2, "unmoored": 0, "15": -1, "party": -1}  # fmt: skip
    reading, report = read(log(range(len(words)), knots=0, status=list(words)))
    assert reading.fixes["status"].tolist() == list(words.values())
    assert '"party" is not known' in report.notes[0]


def test_the_danish_export_has_its_day_first(show):
    export = "# Timestamp,Type of mobile,MMSI,Latitude,Longitude,Navigational status,SOG,COG,Heading,IMO\n"
    export += "05/06/2024 00:00:01,Class A,219000001,55.6761,12.5683,Moored,0.0,180.5,,Unknown\n"
    assert show(export).start == datetime(2024, 6, 5, 0, 0, 1, tzinfo=UTC)


def position_report(minute):
    values = {
        "type": 1,
        "mmsi": 219000001,
        "lat": 55,
        "lon": 12 + minute / 200,
        "speed": 10.3,
        "course": 90,
        "heading": 91,
        "status": 0,
    }
    return encode_dict(values, talker_id="AI", sentence_type="VDM")[0]


@pytest.mark.parametrize("timing", ["tag block", "PGHP"])
def test_raw_ais_with_a_bad_sentence_among_good_ones(read, timing):
    def timed(minute):
        if timing == "PGHP":
            return checked(f"PGHP,1,2024,3,13,12,{minute},0,0,219,,2190047,1,4A") + "\n" + position_report(minute)
        return checked(f"s:base,c:{1710331200 + 60 * minute}", "\\") + "\\" + position_report(minute)

    lines = [timed(minute) for minute in range(5)]
    lines[2] = lines[2][:-12] + "x" + lines[2][-11:]
    reading, report = read("\n".join(lines))
    assert reading.fixes["time"].tolist() == [1710331200 + 60 * minute for minute in (0, 1, 3, 4)]
    assert reading.fixes.iloc[-1][["longitude", "speed_kn", "heading_deg", "mmsi"]].tolist() == [
        12.02,
        10.3,
        91,
        219000001,
    ]
    assert causes(report) == {"a garbled sentence or a wrong checksum": 1}


def test_raw_ais_with_no_time_is_refused(read):
    with pytest.raises(InputError, match="carry no time"):
        read(position_report(0))


def test_rmc_takes_the_gyro_heading_and_skips_a_lost_fix(read):
    sentences = [
        "HEHDT,88.0,T",
        "GPRMC,120000,A,3530.000,S,02015.000,W,12.0,90.0,130324,,",
        "GPRMC,120010,V,,,,,,,130324,,",
    ]
    (fix,) = read("\n".join(map(checked, sentences)))[0].fixes.to_dict("records")
    assert [fix[key] for key in ("time", "latitude", "longitude", "heading_deg")] == [1710331200, -35.5, -20.25, 88]


def test_gpx(read):
    points = "".join(
        f'<trkpt lat="35.5" lon="{-40 - h / 4}"><time>2024-03-13T{12 + h}:00:00Z</time></trkpt>' for h in range(3)
    )
    fixes = read(
        '<?xml version="1.0"?><gpx '
        f'xmlns="http://www.topografix.com/GPX/1/1"><trk><trkseg>{points}</trkseg></trk></gpx>'
    )[0].fixes
    assert fixes[["time", "longitude"]].iloc[-1].tolist() == [1710331200 + 7200, -40.5]


def test_port_calls_are_routed_by_sea_and_marked_as_estimated(read):
    calls = "port,arrival,departure\nNLRTM,2024-03-01T00:00Z,2024-03-04T00:00Z\n"
    calls += "Genova,2024-03-11T00:00Z,2024-03-12T00:00Z\n"
    fixes = read(calls)[0].fixes
    at_sea = fixes[fixes["status"] == Status.AT_SEA]
    assert fixes["estimated"].all()
    assert len(at_sea) == 7 * 24
    assert np.hypot(at_sea["latitude"] - 35.95, at_sea["longitude"] + 5.6).min() < 0.3  # Gibraltar, not the Alps.
    assert np.diff(fixes["time"]).max() <= 12 * 3600


def test_a_port_that_is_not_known_is_named(read):
    with pytest.raises(InputError, match="UN/LOCODE"):
        read("port,arrival,departure\nAtlantis Minor,2024-03-01T00:00Z,2024-03-04T00:00Z\n")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Lat,,Lon,", "35.75,S,40.5,W"),
        ("Lat (degrees S),Lon (deg W)", "35.75,40.5"),
        ("Lat (degrees),Lon (degs)", "-35.75,-40.5"),
        ("Lat (rad),Lon (rad)", "-0.62395521,-0.70685835"),
        ("Lat,Lat_Minutes,Latitude_North_South,Lon,Lon_Minutes,Longitude_East_West", "35,45,S,40,30,W"),
    ],
)
def test_the_hemisphere_is_kept_wherever_it_is_written(show, header, cells):
    columns = show(f"time,{header}\n2024-03-13 12:00,{cells}\n2024-03-13 13:00,{cells}\n").columns
    assert (columns["latitude"].mean, columns["longitude"].mean) == pytest.approx((-35.75, -40.5))
