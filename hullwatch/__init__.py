"""Fatigue monitoring and inspection planning for ships' hulls.

`dir(hullwatch)` lists the public names, and `help` describes each. Units are metres, seconds, rad/s, MPa and UTC,
unless a name says otherwise, as `heading_deg` does.
"""

import importlib as _importlib

from hullwatch import errors as errors

__version__ = "0.1.0"

# A name's module is imported at first use, so that the command line starts without numpy and numba.
# Type checkers read the same names from __init__.pyi.
_MODULE_OF = {
    "HullwatchError": "errors",
    "InputError": "errors",
    "NotFoundError": "errors",
    "RAO": "models.response.rao",
    "RainflowCounter": "models.fatigue.rainflow",
    "ReadOptions": "ingest.options",
    "SNCurve": "models.fatigue.curves",
    "SeaModel": "models.waves.spectra",
    "StorageError": "errors",
    "assess": "service.assess",
    "count_cycles": "models.fatigue.rainflow",
    "count_signal": "ingest.signal_count",
    "damage_rate": "models.fatigue.spectral",
    "import_paths": "service.imports.importing",
    "open_store": "storage.store",
    "preview": "ingest.preview",
    "response_moments": "models.response.moments",
    "run_example": "service.studies.catalogue",
    "run_study": "service.studies.catalogue",
    "sn_curve": "models.fatigue.catalogue",
    "status": "service.status",
    "to_dataframe": "dataframes",
    "undo_import": "service.imports.undo",
}
__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'hullwatch' has no attribute {name!r}")
    value = getattr(_importlib.import_module(f"hullwatch.{_MODULE_OF[name]}"), name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    """Leaves out the internal subpackages, so that completion in a notebook offers only what is public."""
    return [*__all__, "errors", *(name for name in globals() if name.startswith("__"))]
