# For type checkers and editors: the names that __init__.py imports at first use.

from hullwatch import errors as errors
from hullwatch.dataframes import to_dataframe
from hullwatch.errors import HullwatchError, InputError, NotFoundError, StorageError
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.preview import preview
from hullwatch.ingest.signal_count import count_signal
from hullwatch.models.fatigue.catalogue import sn_curve
from hullwatch.models.fatigue.curves import SNCurve
from hullwatch.models.fatigue.rainflow import RainflowCounter, count_cycles
from hullwatch.models.fatigue.spectral import damage_rate
from hullwatch.models.response.moments import response_moments
from hullwatch.models.response.rao import RAO
from hullwatch.models.waves.spectra import SeaModel
from hullwatch.service.assess import assess
from hullwatch.service.imports.importing import import_paths
from hullwatch.service.imports.undo import undo_import
from hullwatch.service.status import status
from hullwatch.service.studies.catalogue import run_example, run_study
from hullwatch.storage.store import open_store

__version__: str
__all__ = [
    "RAO",
    "HullwatchError",
    "InputError",
    "NotFoundError",
    "RainflowCounter",
    "ReadOptions",
    "SNCurve",
    "SeaModel",
    "StorageError",
    "assess",
    "count_cycles",
    "count_signal",
    "damage_rate",
    "import_paths",
    "open_store",
    "preview",
    "response_moments",
    "run_example",
    "run_study",
    "sn_curve",
    "status",
    "to_dataframe",
    "undo_import",
]
