"""A public path of an earlier release. The code is in `hullwatch.ingest.signal_count`."""

from hullwatch.ingest.signal_count import count_signal

__all__ = ["count_signal"]
