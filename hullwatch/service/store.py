"""A public path of an earlier release. The code is in `hullwatch.storage.store`."""

from hullwatch.storage.store import Store, open_store

__all__ = ["Store", "open_store"]
