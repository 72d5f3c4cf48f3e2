"""Stores the present format's fixtures. Those of a released format are never made again."""

import json
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from hullwatch.service.api.app import create_api, description
from hullwatch.service.operations.backup import back_up
from hullwatch.storage.migrate import migrations
from hullwatch.storage.store import open_store
from tests.operations import history
from tests.sites import Site

target = Path(__file__).with_name(str(max(migrations())).zfill(4)).resolve()
target.mkdir()
with TemporaryDirectory() as folder, open_store(Path(folder) / "data") as store, chdir(folder):
    history.fill(Site(store, Path(), ""))
    back_up(store, target / "backup.zip")
    (target / "results.json").write_text(json.dumps(history.results(store), indent=1) + "\n")
    (target / "openapi.json").write_text(json.dumps(description(create_api(store)), separators=(",", ":")) + "\n")
