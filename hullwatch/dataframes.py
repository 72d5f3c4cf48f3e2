"""Results as pandas tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pydantic import BaseModel

from hullwatch.arguments import wrong_argument
from hullwatch.ingest.preview import ColumnSummary, Preview
from hullwatch.ingest.signal_count import RainflowCount
from hullwatch.models.fatigue.rainflow import Cycles
from hullwatch.models.response.rao import RAO
from hullwatch.service.studies.result import StudyResult


def to_dataframe(result: Sequence[BaseModel] | BaseModel | Cycles | RAO) -> pd.DataFrame:
    """Turns a result into a pandas DataFrame.

    Args:
        result: What `status`, `import_paths`, `undo_import`, `assess`, `preview`, `count_cycles`, `count_signal`,
            `run_study` or `run_example` returned; one table of a study; or an `RAO`.

    Returns:
        A new DataFrame with a plain index, in the units of the result. The rows are:

        - for a list, its items. A nested field is named with dots, such as `damage.measured`;
        - for a preview, the file's columns: `column`, `count`, `mean`, `min` and `max`;
        - for cycles, the ranges: `range` and `count`;
        - for an RAO, its points: `speed_m_s`, `heading_deg`, `omega_rad_s`, `amplitude`, and `phase_deg` if known;
        - for a study, its main table `rows`.
    """
    match result:
        case Cycles():
            return pd.DataFrame({"range": result.range, "count": result.count})
        case RainflowCount():
            return pd.DataFrame(result.cycles, columns=["range", "count"], dtype=float)
        case RAO():
            return _rao_points(result)
        case Preview():
            rows = [{"column": name, **summary.model_dump()} for name, summary in result.columns.items()]
            return pd.DataFrame(rows, columns=["column", *ColumnSummary.model_fields])
        case StudyResult():
            return _flattened(result.tables().get("rows", []))
        case BaseModel():
            return _flattened([result])
        case [*items] if all(isinstance(item, BaseModel) for item in items):
            return _flattened(items)
    raise wrong_argument(
        "result", "a result of Hullwatch: a list of rows, a preview, cycles, an RAO or a study", result
    )


def _rao_points(rao: RAO) -> pd.DataFrame:
    speed, heading, omega = np.meshgrid(rao.speed, rao.heading_deg, rao.omega, indexing="ij")
    columns = {"speed_m_s": speed, "heading_deg": heading, "omega_rad_s": omega, "amplitude": rao.amplitude}
    if rao.phase_deg is not None:
        columns["phase_deg"] = rao.phase_deg
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()})


def _flattened(rows: Sequence[BaseModel]) -> pd.DataFrame:
    frame = pd.json_normalize([row.model_dump(by_alias=True) for row in rows])
    # A group such as `risk` that is None in only some rows would leave an empty column beside its own fields.
    groups = [name for name in frame.columns if any(other.startswith(f"{name}.") for other in frame.columns)]
    frame = frame.drop(columns=groups)
    # Times that were read from JSON have pydantic's own UTC, which pandas does not match with Python's.
    for name in frame.columns:
        if pd.api.types.infer_dtype(frame[name]) in ("datetime", "datetime64"):
            frame[name] = pd.to_datetime(frame[name], utc=True)
    return frame
