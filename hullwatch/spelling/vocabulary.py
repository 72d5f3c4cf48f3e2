"""The names and units that columns go by."""

import re
import unicodedata

from hullwatch.models.units import KNOT

_FOOT = 0.3048
_LENGTH = {"m": 1.0, "meter": 1.0, "meters": 1.0, "metre": 1.0, "metres": 1.0, "mtr": 1.0, "mtrs": 1.0,
           "cm": 0.01, "dm": 0.1, "ft": _FOOT, "feet": _FOOT}  # fmt: skip
_KNOTS = dict.fromkeys(("kn", "kt", "kts", "knot", "knots"), 1.0)
_SPEED = _KNOTS | dict.fromkeys(("m/s", "ms", "mps", "ms-1"), 1 / KNOT) | {"mph": 0.868976, "knotsx10": 0.1}
_SPEED |= dict.fromkeys(("km/h", "kmh", "kph"), 1 / 1.852)
_SECONDS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
_DEGREES = dict.fromkeys(("deg", "degs", "degree", "degrees", "°", "degt", "°t", "t", "true", "degtrue"), 1.0)
_DEGREES |= {"degreetrue": 1.0, "degreestrue": 1.0, "rad": 57.29577951308232}

# Factors to the unit in our own name for the quantity.
UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTH,
    "speed": _SPEED,
    "period": _SECONDS,
    "angle": _DEGREES,
    "duration": _SECONDS | {"ms": 1e-3, "us": 1e-6, "min": 60.0, "h": 3600.0, "hours": 3600.0},
    "frequency": {"rad/s": 1.0, "rads": 1.0, "r/s": 1.0, "rad/sec": 1.0, "hz": 6.283185307179586},
    # To MPa per metre of wave amplitude, and to MN·m per metre.
    "stress-rao": {"mpa/m": 1.0, "mpa": 1.0, "n/mm2/m": 1.0, "kpa/m": 1e-3, "pa/m": 1e-6, "n/m2/m": 1e-6,
                   "ksi/ft": 6.894757 / _FOOT, "psi/ft": 6.894757e-3 / _FOOT},
    "pressure-rao": {"kpa/m": 1e-3, "pa/m": 1e-6, "n/m2/m": 1e-6, "mpa/m": 1.0, "m/m": 0.01005525},
    "moment-rao": {"mnm/m": 1.0, "mnm": 1.0, "knm/m": 1e-3, "knm": 1e-3, "nm/m": 1e-6, "nm": 1e-6,
                   "tm/m": 9.80665e-3},
}  # fmt: skip

# Spellings of a gauge's unit, and what one of each is: a strain, or a stress in MPa.
GAUGE_UNITS = {
    **dict.fromkeys(("microstrain", "microstrains", "ustrain", "um/m", "ue", "uε", "ustr", "uin/in"), "microstrain"),
    **dict.fromkeys(("strain", "m/m", "mm/mm", "in/in", "ε"), "strain"),
    **dict.fromkeys(("mpa", "n/mm2"), "MPa"),
    "ksi": "ksi",
    "psi": "psi",
}


def _wave_names(prefix: str, words: str) -> dict[str, str]:
    """Names for the parts of one wave system, such as `swell height`, `hs_swell` and `swell dir`."""
    parts = {
        "hs_m": "hs height waveheight significantheight ht",
        "te_s": "te energyperiod",
        "tm01_s": "tm01",
        "tp_s": "tp peakperiod wavepeakperiod",
        "tz_s": "tz tm02",
        "period": "period waveperiod meanperiod",
        "wave_from_deg": "wavefrom from direction dir wavedirection thq",
    }
    return {
        prefix + name: " ".join(f"{word}{end} {end}{word}" for word in words.split() for end in ends.split())
        for name, ends in parts.items()
    }


# Our name for a quantity, and what files call it, with no spaces or signs. Earlier names are preferred.
_NAMES = {
    "time": "time datetime timestamp basedatetime dateandtime datetimestamp validtime date utc gmt reporttime "
    "reportdate positiontime fixtime epoch unixtime elapsed elapsedtime t seconds zeit datum",
    "year": "year yyyy yr",
    "month": "month mo mm",
    "day": "day dd",
    "hour": "hour hh hr",
    "minute": "minute min mn",
    "zone": "utcoffset gmtoffset timezone zone tz offset zd zonedescription",
    "latitude": "latitude lat latdd gpslat gpslatitude positionlatitude noonlatitude latitudedegree latitudedegrees",
    "longitude": "longitude lon long lng londd gpslon gpslongitude positionlongitude noonlongitude "
    "longitudedegree longitudedegrees",
    "latitude_minutes": "latitudeminutes latitudeminute latmin latitudemin latminutes",
    "longitude_minutes": "longitudeminutes longitudeminute lonmin longmin longitudemin lonminutes",
    "north_south": "latitudenorthsouth latitudens ns lathemisphere latdir latns",
    "east_west": "longitudeeastwest longitudeew ew lonhemisphere londir lonew",
    "position": "position pos noonposition latlon latlong coordinates",
    "speed_kn": "speed stw speedthroughwater logspeed shipspeed vesselspeed sog speedoverground avgspeed "
    "averagespeed gpsspeed spd",
    "heading_deg": "heading trueheading hdg hdt shipheading vesselheading gyro gyroheading",
    "course_deg": "course cog courseoverground truecourse crs",
    "status": "status navstatus navigationalstatus navigationstatus navstat vesselstatus",
    "loading": "loading loadingcondition loadcondition condition ladenballast ballastladen cargostatus",
    "draught_m": "draught draft meandraught meandraft draughtmean draftmean draughtmid draftmid",
    "draught_fore_m": "draughtfore draftfore draughtfwd draftfwd foredraught foredraft fwddraught fwddraft",
    "draught_aft_m": "draughtaft draftaft aftdraught aftdraft",
    "mmsi": "mmsi",
    "imo": "imo imonumber imono",
    "vessel": "vessel vesselid vesselname ship shipid shipname",
    "hs_m": "hs hm0 swh significantwaveheight sigwaveheight hsig wvht vhm0 waveheight totalwaveheight waveht",
    "te_s": "te energyperiod tm10 t0m1 vtm10 mwp",
    "tm01_s": "tm01 t01 mp1 tm1",
    "tp_s": "tp peakperiod peakwaveperiod wavepeakperiod waveperiodpeak pp1d vtpk dpd dominantperiod",
    "tz_s": "tz tm02 t02 mp2 tm2 vtm02 apd zerocrossingperiod zeroupcrossingperiod",
    "period": "period waveperiod meanperiod meanwaveperiod tm tmean",
    "wave_from_deg": "wavefrom wavesfrom wavedirectionfrom wavefromdirection mwd vmdr wavedirection wavedir "
    "meanwavedirection thq",
    "wave_to_deg": "waveto wavedirectionto wavetodirection",
    **_wave_names("windsea_", "windsea windwave wind sea"),
    **_wave_names("swell_", "swell"),
    **_wave_names("swell2_", "swell2 secondaryswell"),
    "port": "port portname portofcall locode unlocode portcode",
    "arrival": "arrival arrived ata arrivaltime arrivaldate",
    "departure": "departure departed atd sailed departuretime departuredate",
    "gauge": "gauge gage channel sensor sensorid gaugeid sensorname gaugename channelname channelid tag tagname signal",
    "value": "value reading strain stress microstrain",
    "start": "start starttime periodstart from",
    "end": "end endtime periodend to",
    "range": "range stressrange strainrange bincentre bincenter",
    "range_from": "rangefrom rangelow rangemin binlow binfrom binmin lower",
    "range_to": "rangeto rangehigh rangemax binhigh binto binmax upper",
    "cycles": "cycles count cyclecount counts ncycles",
    "frequency": "omega ω wavefrequency frequency freq w f",
    "wave_heading": "beta β relativeheading waveheading direction dir angle encounterangle",
    "amplitude": "amplitude rao amp ampl stressrao momentrao stress moment bendingmoment vbm magnitude response",
    "phase": "phase phaseangle",
    "sn_curve": "sncurve",
    "real": "real re",
    "imaginary": "imaginary imag im",
}
NAMES = {name: tuple(words.split()) for name, words in _NAMES.items()}
# "Wind direction" is the wind's own, not that of its waves.
for _name in ("windsea_wave_from_deg", "windsea_period"):
    NAMES[_name] = tuple(word for word in NAMES[_name] if not re.fullmatch("wind(?!sea|wave).*|.*wind", word))
KNOWN_NAMES = frozenset(word for words in NAMES.values() for word in words)
KNOWN_UNITS = frozenset([*GAUGE_UNITS, *(unit for table in UNITS.values() for unit in table)])


def squash(text: str) -> str:
    """A name with its case, spaces and signs taken out."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).lower())


def unit_key(text: str) -> str:
    """A unit as the tables above spell it."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).lower().replace("μ", "u")
    return re.sub(r"[\s_.·*^()\[\]]+", "", re.sub(r"[\s_]per[\s_]", "/", text))
