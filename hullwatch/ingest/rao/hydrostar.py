"""Bureau Veritas HydroStar .rao files. Their headings follow our convention: 180° is head seas."""

import re

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.rao.points import rao_from_points
from hullwatch.ingest.readings import RaoReading


def recognises(file: InputFile) -> bool:
    return "#NBHEADING" in file.head_text[:20_000]


def read(file: InputFile) -> RaoReading:
    file.report.format = "hydrostar"
    text = file.read_text()

    def entry(pattern: str) -> str:
        match = re.search(rf"^#[ \t]*{pattern}[ \t]*:?(.*)$", text, re.MULTILINE)
        if not match or not match[1].strip():
            raise file.error(f"the header has no {pattern} line. Export the RAO from HydroStar again.")
        return match[1].strip()

    if "#ENDFILE" not in text:
        raise file.error("is cut off: it has no #ENDFILE line. Copy the file again.")
    if re.search(r"^#\s*(COS/SIN|REAL/IMAG|RE/IM)", text, re.MULTILINE) or re.search(r"^#-+we", text, re.MULTILINE):
        raise file.error("is not amplitude and phase by wave frequency. Export the RAO in that form.")
    with file.parsing("a HydroStar RAO"):
        headings = np.array(entry("HEADING").split(), float)
        speed = float(entry("Forward speed").split()[0])
    by_period = bool(re.search(r"^#-+(T|Period)\b", text, re.MULTILINE | re.IGNORECASE))
    count = len(headings)
    frames = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.startswith("#"):
            values = pd.to_numeric(line.split(), errors="coerce").astype(float)
            if len(values) != 2 * count + 1:
                raise file.error(
                    f"has {len(values)} values, not a frequency, {count} amplitudes and {count} phases. Export the "
                    "RAO again.",
                    f"row {number}",
                )
            omega = 2 * np.pi / max(values[0], 1e-3) if by_period else values[0]
            point = {"row": number, "speed": speed, "omega": omega, "heading": headings}
            frames.append(pd.DataFrame(point | {"amplitude": values[1 : count + 1], "phase": values[count + 1 :]}))
    if not frames:
        raise file.error("has a header but no values. Export the RAO again.")
    rao = rao_from_points(file, pd.concat(frames, ignore_index=True))
    return RaoReading({("amplitude", ""): rao}, {"amplitude": entry("UNIT")})
