"""Motion RAOs from WAMIT (.4), by period and at zero speed. Its headings follow our convention: 180° is head seas."""

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.rao.points import MOTIONS, rao_from_points
from hullwatch.ingest.readings import RaoReading

_COLUMNS = ["period", "heading", "mode", "amplitude", "phase", "real", "imaginary"]


def _rows(text: str) -> pd.DataFrame:
    lines = {
        number: line.split() for number, line in enumerate(text.split("\n"), 1) if line.strip() and "WAMIT" not in line
    }
    cells = [words if len(words) == len(_COLUMNS) else [""] * len(_COLUMNS) for words in lines.values()]
    frame = pd.DataFrame(cells, columns=_COLUMNS).apply(pd.to_numeric, errors="coerce").astype(float)
    return frame.where(frame.abs() < 1e100).assign(row=list(lines))


def recognises(file: InputFile) -> bool:
    """The file has no header. Its third column counts the modes, and its fourth is the modulus of the last two."""
    rows = _rows("\n".join(file.head_text[:3000].split("\n")[:12]))
    modulus = np.hypot(rows["real"], rows["imaginary"])
    return len(rows) > 2 and bool(
        (rows["mode"].isin(range(1, 7)) & np.isclose(modulus, rows["amplitude"], rtol=1e-3)).all()
    )


def read(file: InputFile) -> RaoReading:
    file.report.format = "wamit"
    rows = _rows(file.read_text())
    if (bad := ~rows["mode"].isin(range(1, 7))).any():
        raise file.error(
            "is not seven numbers with a mode from 1 to 6 as the third. Copy the file again.",
            f"row {rows['row'][bad].iloc[0]}",
        )
    # Periods of 0 and -1 stand for the limits of infinite and zero frequency.
    rows = rows[~rows["period"].isin((0, -1))].assign(
        speed=0.0, omega=lambda rows: 2 * np.pi / rows["period"].clip(lower=1e-3)
    )
    if rows.empty:
        raise file.error("has no wave periods. Run WAMIT again with wave periods.")
    rows.loc[rows["mode"] == 5, "phase"] += 180  # WAMIT's pitch is positive bow down, and ours is bow up.
    raos = {}
    for mode, motion in enumerate(MOTIONS, 1):
        points = rows[rows["mode"] == mode]
        if not points.empty:
            raos[motion, ""] = rao_from_points(file, points)
    file.report.note("WAMIT's rotations are multiplied by the run's length scale ULEN, which this file does not hold.")
    return RaoReading(raos, {motion: "m/m" if motion in MOTIONS[:3] else "rad·ULEN/m" for motion, _ in raos})
