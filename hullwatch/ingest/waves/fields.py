"""The names of wave fields in ERA5, Copernicus, WAVEWATCH III, NORA3 and the CF conventions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.waves.states import cleaned
from hullwatch.models.units import Array
from hullwatch.spelling.vocabulary import UNITS, unit_key

if TYPE_CHECKING:
    import xarray as xr

_MOMENT = "mean_period_from_variance_spectral_density_{}_frequency_moment"
_STANDARD = {
    "hs_m": ("significant_height",),
    "te_s": (_MOMENT.format("inverse"),),
    "tm01_s": (_MOMENT.format("first"),),
    "tp_s": ("period_at_variance_spectral_density_maximum",),
    "tz_s": (_MOMENT.format("second"),),
    "wave_from_deg": ("from_direction", "to_direction"),
}
_STANDARD_SYSTEMS = {
    "": ("",),
    "windsea_": ("wind_",),
    "swell_": ("swell_", "primary_swell_"),
    "swell2_": ("secondary_swell_",),
}
_VARIABLES = {
    "hs_m": "swh vhm0 hs hm0 hs_m htsgwsfc",
    "te_s": "mwp vtm10 t0m1 tmp te_s",
    "tm01_s": "mp1 t01 tm1 tm01 tm01_s",
    "tp_s": "pp1d vtpk tp perpw perpwsfc tp_s fp",
    "tz_s": "mp2 vtm02 t02 tm2 tm02 tz_s",
    "wave_from_deg": "mwd vmdr dir thq wave_from_deg dirpw dirpwsfc",
    "windsea_hs_m": "shww vhm0_ww phs0 hs_sea",
    "windsea_te_s": "mpww",
    "windsea_tm01_s": "p1ww vtm01_ww",
    "windsea_tp_s": "ptp0 tp_sea",
    "windsea_wave_from_deg": "mdww vmdr_ww pdir0 thq_sea wvdir",
    "swell_hs_m": "shts vhm0_sw1 phs1 hs_swell",
    "swell_te_s": "mpts",
    "swell_tm01_s": "p1ps vtm01_sw1",
    "swell_tp_s": "ptp1 tp_swell",
    "swell_wave_from_deg": "mdts vmdr_sw1 pdir1 thq_swell",
    "swell2_hs_m": "vhm0_sw2 phs2",
    "swell2_tm01_s": "vtm01_sw2",
    "swell2_tp_s": "ptp2",
    "swell2_wave_from_deg": "vmdr_sw2 pdir2",
}


@dataclass(frozen=True)
class Field:
    """A variable of the file, and how its values become ours."""

    name: str
    variable: str
    factor: float = 1.0
    is_frequency: bool = False
    goes_to: bool = False

    def convert(self, values: Array) -> Array:
        values = values.astype(float) * self.factor
        if self.is_frequency:
            values = np.divide(1, values, out=np.full(values.shape, np.nan), where=values > 0)
        values = cleaned(self.name, values)
        return (values + 180) % 360 if self.goes_to else values


def find_fields(file: InputFile, dataset: "xr.Dataset") -> list[Field]:
    by_name = {str(variable).lower(): str(variable) for variable in dataset.data_vars}
    by_standard = {
        str(array.attrs.get("standard_name")): str(name) for name, array in reversed(list(dataset.data_vars.items()))
    }
    found = {name: variable for name, variable in file.options.columns.items() if variable in dataset.data_vars}
    for name, variables in _VARIABLES.items():
        for variable in variables.split():
            # In a weather file, "tp" is total precipitation and "tmp" is temperature.
            if variable in by_name and (
                variable not in ("tp", "tmp") or _unit(dataset[by_name[variable]]) in ("", *UNITS["period"])
            ):
                found.setdefault(name, by_name[variable])
    for system, words in _STANDARD_SYSTEMS.items():
        for quantity, endings in _STANDARD.items():
            for standard in (f"sea_surface_{word}wave_{ending}" for word in words for ending in endings):
                if standard in by_standard and by_standard[standard] not in found.values():
                    found.setdefault(system + quantity, by_standard[standard])
    return [_field(file, name, variable, dataset[variable]) for name, variable in found.items()]


def _unit(array: "xr.DataArray") -> str:
    return unit_key(str(array.attrs.get("units", "")))


def _field(file: InputFile, name: str, variable: str, array: "xr.DataArray") -> Field:
    unit = unit_key(file.options.units.get(name, "")) or _unit(array)
    if name.endswith("_deg"):
        standard = str(array.attrs.get("standard_name", ""))
        goes_to = "to_direction" in standard or (variable.startswith("thq") and "from_direction" not in standard)
        if file.options.wave_direction:
            goes_to = file.options.wave_direction == "to"
        if goes_to:
            file.report.note(f"{variable} says where the waves go to, and was turned by 180°.")
        return Field(name, variable, UNITS["angle"]["rad"] if unit.startswith("rad") else 1.0, goes_to=goes_to)
    if variable.lower() == "fp":
        return Field(name, variable, is_frequency=True)
    factors = UNITS["length" if name.endswith("_m") else "period"]
    if unit and unit not in factors:
        raise file.error(f'the unit "{unit}" does not suit {name}. Pass --unit {name}=UNIT.', f"variable {variable}")
    return Field(name, variable, factors.get(unit, 1.0))
