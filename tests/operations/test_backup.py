"""Backup and restore, and the stored data and API of each format."""

import json
import zipfile
from pathlib import Path

import pytest
from pydantic_core import to_jsonable_python

from hullwatch.errors import InputError, StorageError
from hullwatch.service.access.tokens import caller_of_token
from hullwatch.service.api.app import create_api, description
from hullwatch.service.imports.history import list_imports
from hullwatch.service.inspections.photos import list_photos, photo_file
from hullwatch.service.operations import backup
from hullwatch.service.plans.versions import get_plan
from hullwatch.service.status import status
from hullwatch.storage.migrate import created, migrations
from hullwatch.storage.store import open_store
from tests import files
from tests.operations import history
from tests.sites import run

FORMATS = sorted((Path(__file__).parent / "formats").glob("[0-9]*"))
# A later release may correct these.
ADVICE = ("flag", "reason", "decision", "risk", "stale", "notes")


@pytest.fixture(scope="module")
def original(new_site):
    with new_site() as site:
        history.fill(site)
        site.secret, site.zip = site.token("logger", vessel="ship"), site.folder / "backup.zip"
        run("backup", site.zip, environment=site.environment)
        yield site


def test_a_restore_on_the_embedded_database_and_back_gives_the_same_results(original, site, tmp_path):
    expected = history.results(original.store)
    assert expected["fractures"] and expected["plans"][0]["state"] == "approved" and expected["alerts"]
    with open_store(tmp_path / "embedded") as embedded:
        run("restore", original.zip, environment={"HULLWATCH_DATA": str(tmp_path / "embedded")})
        assert history.results(embedded) == expected
        backup.back_up(embedded, tmp_path / "back.zip")
    backup.restore(site.store, tmp_path / "back.zip")
    assert history.results(site.store) == expected
    assert caller_of_token(site.store, original.secret).vessel == "ship"
    assert photo_file(site.store, 2, list_photos(site.store, 2)[0].sha256)[0].read_bytes() == history.PHOTO
    site.assess(rebuild=True)  # This needs the kept grid.
    history.assert_same_ledger(history.ledger(site.store), history.ledger(original.store))
    assert site.add(files.log([70, 76]), vessel="ship").id == len(list_imports(original.store)) + 1
    assert original.zip.stat().st_mode & 0o077 == 0


def test_the_backup_knows_every_table(original):
    tables = original.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    assert {row["tablename"] for row in tables} == {*created("TABLE"), "migrations"}


def test_data_is_never_overwritten(original):
    with pytest.raises(InputError, match="has data"):
        backup.restore(original.store, original.zip)


@pytest.mark.parametrize(
    ("damage", "words"), [("cut", "no whole"), ("row", "rows of"), ("file", "damaged"), ("newer", "newer Hullwatch")]
)
def test_a_damaged_or_newer_backup_restores_nothing(original, site, damage, words):
    with zipfile.ZipFile(original.zip) as whole, zipfile.ZipFile(path := site.folder / "bad.zip", "w") as bad:
        for name in whole.namelist():
            content = whole.read(name)
            changed = {
                ("row", "tables"): content.partition(b"\n")[2] if name == "tables/fixes" else content,
                ("file", "files"): content + b" ",
                ("newer", "manifest.json"): content.replace(b'"format": ', b'"format": 99'),
            }
            bad.writestr(name, changed.get((damage, name.partition("/")[0]), content))
    if damage == "cut":
        path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match=words):
        backup.restore(site.store, path)
    assert list_imports(site.store) == []


def test_a_kept_file_that_has_rotted_is_reported(site):
    site.fleet()
    (row,) = site.query("SELECT sha256 FROM imports")
    site.store.files.path(row["sha256"], "").write_text("rot")
    assert "fleet.yaml" in run("backup", site.folder / "b.zip", environment=site.environment, status=1).stderr


def test_a_database_from_a_newer_release_is_refused(site):
    site.query("INSERT INTO migrations (number) VALUES (9999)")
    with pytest.raises(StorageError, match="newer Hullwatch"), open_store(site.folder, site.url):
        pass


def holds(new, old, where=""):
    """Replies may gain fields."""
    if isinstance(old, dict):
        return [fault for key in old for fault in holds((new or {}).get(key), old[key], f"{where}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [fault for one, other in zip(new, old, strict=True) for fault in holds(one, other, where)]
    return [] if new == (pytest.approx(old, rel=1e-6) if isinstance(old, float) else old) else [(where, old, new)]


def test_this_format_has_its_fixtures():
    assert int(FORMATS[-1].name) == max(migrations()), "Run python -m tests.operations.formats.add"


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_the_stored_data_of_a_format_opens_whole(site, folder):
    backup.restore(site.store, folder / "backup.zip")
    expected = json.loads((folder / "results.json").read_text())
    opened = history.results(site.store)
    if folder != FORMATS[-1]:
        # An earlier release's advice is kept, and is shown as stale until the next assessment.
        for row in expected["status"] + expected["period"]:
            row["stale"] = True
        for row in expected["period"]:
            del row["reason"]  # For another time it is put in words afresh.
    for each in (opened, expected):
        each["alerts"].sort(key=lambda alert: alert["id"])
    assert holds(opened, expected) == []

    site.assess(vessel="ship")
    assert {row.vessel: row.stale for row in status(site.store)} == {"ship": False, "sister": False}
    site.assess(rebuild=True)
    figures = [{key: row[key] for key in row if key not in ADVICE} for row in expected["period"]]
    assert holds(history.results(site.store)["period"], figures) == []
    approved = to_jsonable_python(get_plan(site.store, "ship", approved=True))
    assert holds(approved, expected["plans"][0]) == []
    if folder == FORMATS[-1]:
        assert holds(history.results(site.store)["period"], expected["period"]) == []


def breaks(new, old, schemas, where, is_request, seen=()):
    """What a client of the old description could no longer send, or would no longer get."""
    if (name := old.get("$ref")) in seen:
        return []
    new, old = (
        own[each["$ref"].rpartition("/")[2]] if "$ref" in each else each
        for own, each in zip(schemas, (new, old), strict=True)
    )
    seen = (*seen, name) if name else seen
    if "anyOf" in old or "anyOf" in new:
        choices = new.get("anyOf", [new])
        return [
            where
            for each in old.get("anyOf", [old])
            if all(breaks(one, each, schemas, where, is_request, seen) for one in choices)
        ]
    found = [where] * (
        old.get("type") != new.get("type") or not set(old.get("enum", ())) <= set(new.get("enum", old.get("enum", ())))
    )
    fewer, more = (set(each.get("required", ())) for each in ((new, old) if is_request else (old, new)))
    found += [f"{where}.{key}" for key in fewer - more]
    parts = [
        (f"{where}.{key}", new.get("properties", {}).get(key), each) for key, each in old.get("properties", {}).items()
    ]
    parts += [
        (where, new.get(key), old[key]) for key in ("items", "additionalProperties") if isinstance(old.get(key), dict)
    ]
    for place, one, other in parts:
        found += [place] if one is None else breaks(one, other, schemas, place, is_request, seen)
    return found


def broken_routes(new, old):
    schemas, found = [each["components"]["schemas"] for each in (new, old)], []
    for path, method, was in ((path, *each) for path, own in old["paths"].items() for each in own.items()):
        if not (now := new["paths"].get(path, {}).get(method)):
            found.append(f"{method} {path}")
            continue
        for is_request, schema_of in ((True, request_of), (False, replies_of)):
            found += breaks(schema_of(now), schema_of(was), schemas, f"{method} {path}", is_request)
    return found


def request_of(route):
    fields = {each["name"]: each["schema"] for each in route.get("parameters", [])}
    fields |= {kind: each["schema"] for kind, each in route.get("requestBody", {}).get("content", {}).items()}
    return {
        "properties": fields,
        "required": [each["name"] for each in route.get("parameters", []) if each["required"]],
    }


def replies_of(route):
    return {
        "properties": {
            code: each.get("content", {}).get("application/json", {}).get("schema", {})
            for code, each in route["responses"].items()
        }
    }


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_the_api_of_a_format_still_works(original, folder):
    new, old = description(create_api(original.store)), json.loads((folder / "openapi.json").read_text())
    assert broken_routes(new, old) == []
    del new["components"]["schemas"]["Hours"]["properties"]["port"]
    assert "get /api/v1/status.200.hours.port" in broken_routes(new, old)
