"""Motion transfer functions from ShipX VERES (.re1). There 0° is head seas."""

import numpy as np
import pandas as pd

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.rao.points import MOTIONS, rao_from_points
from hullwatch.ingest.readings import RaoReading

_TITLE_LINES = 6


def recognises(file: InputFile) -> bool:
    first = file.head_text[:200].partition("\n")[0]
    return "MOTION TRANSFER FUNCTIONS" in first and "VERES" in first


def read(file: InputFile) -> RaoReading:
    file.report.format = "veres"
    points = []
    with file.parsing("a VERES motion file"):
        lines = list(enumerate(file.read_text().rstrip().split("\n"), 1))[_TITLE_LINES + 3 :]
        speeds, headings, frequencies, motions = map(int, lines[0][1].split())
        lines_per_frequency = 1 + motions
        lines_per_heading = 1 + frequencies * lines_per_frequency
        lines_per_speed = 1 + headings * lines_per_heading
        if min(speeds, headings, frequencies, motions) < 1 or len(lines) != 1 + speeds * lines_per_speed:
            raise file.error("does not hold as many values as its header says. Copy the file again.")
        rows = ((number, [float(word) for word in line.split()]) for number, line in lines[1:])
        for _ in range(speeds):
            speed = next(rows)[1][0]
            for _ in range(headings):
                heading = (next(rows)[1][0] + 180) % 360
                for _ in range(frequencies):
                    omega = next(rows)[1][0]
                    for _ in range(motions):
                        number, (motion, real, imaginary) = next(rows)
                        points.append(
                            (number, MOTIONS[int(motion) - 1], speed, heading, omega, complex(real, imaginary))
                        )
    frame = pd.DataFrame(points, columns=["row", "motion", "speed", "heading", "omega", "value"])
    # In VERES x points aft and y to starboard, so surge, sway and roll change sign. Pitch is bow up, as ours is.
    frame["value"] *= np.where(frame["motion"].isin(["surge", "sway", "roll"]), -1, 1)
    frame = frame.assign(amplitude=np.abs(frame["value"]), phase=np.degrees(np.angle(frame["value"])))
    raos = {(str(motion), ""): rao_from_points(file, rows) for motion, rows in frame.groupby("motion", sort=False)}
    return RaoReading(raos, {motion: "m/m" if motion in MOTIONS[:3] else "rad/m" for motion, _ in raos})
