"""Calendar months, in seconds since 1970."""

import numpy as np


def month_start(time: float, later: int = 0) -> float:
    """The start of the month that holds this time, or of one that many months later."""
    month = np.datetime64(int(time // 1), "s").astype("datetime64[M]") + later
    return float(month.astype("datetime64[s]").astype(np.int64))


def month_at_or_after(time: float) -> float:
    return time if month_start(time) == time else month_start(time, 1)
