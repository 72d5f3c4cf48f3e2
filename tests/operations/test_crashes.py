"""kill -9 at random moments, and a full disk. HULLWATCH_KILLS sets how many kills there are."""

import os
import random
import shutil
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager, suppress

import httpx
import numpy as np
import psutil

from hullwatch.service.assess import assess
from hullwatch.service.imports.history import list_imports
from hullwatch.service.imports.importing import import_paths
from hullwatch.storage.store import open_store
from tests import files
from tests.files import log, vessel
from tests.operations import history
from tests.sites import Site, eventually, run, serving

KILLS = int(os.environ.get("HULLWATCH_KILLS", "3"))
VICTIMS = ("database", "worker", "service")
END = files.at(24 * 3 * (KILLS + 1))


def files_of_round(number):
    hours = 72 * number + np.arange(0, 72, 0.05)
    signal = np.tile(files.wave_stress(number, 1800), 8).round(2)
    return {
        f"log-{number}.csv": log(hours, hs_m=2 + number % 5, tp_s=10, wave_from_deg=90).to_csv(index=False),
        f"strain-{number}.csv": files.strain(signal, start=files.at(72 * number)).to_csv(index=False),
    }


def victims(kind, service, folder):
    """Only processes that this test has started, by way of the service."""
    if kind == "database":
        return [psutil.Process(int((folder / "postgres" / "postmaster.pid").read_text().split()[0]))]
    helpers = [each for each in service.children() if "spawn_main" in " ".join(each.cmdline())]
    return [service] if kind == "service" else helpers


def servers_of(folder):
    return [
        each for each in psutil.process_iter(["cmdline"]) if str(folder / "postgres") in (each.info["cmdline"] or ())
    ]


def test_no_kill_loses_an_acknowledged_import_or_leaves_half_of_one(site, tmp_path):
    chance, folder, acknowledged, cut = random.Random(KILLS), tmp_path / "data", set(), 0
    with open_store(folder) as store:
        own = Site(store, tmp_path, "")
        own.fleet(vessel())
        keys = {"folder": tmp_path, "environment": {"HULLWATCH_DATA": str(folder)}, "token": own.token()}
    site.fleet(vessel())

    def send(client, name, content, prefer):
        with suppress(httpx.TransportError):
            reply = client.post("/api/v1/imports", files={"files": (name, content)}, headers={"Prefer": prefer})
            assert reply.status_code in (200, 202, 503)
            acknowledged.update([name] * reply.is_success)

    def is_busy(client):
        return bool(client.get("/api/v1/uploads").json()) or client.get("/api/v1/vessels").json()[0]["stale"]

    with ExitStack() as stack:
        client = stack.enter_context(serving("serve", **keys))
        for number in range(KILLS + 1):
            sent = files_of_round(number)
            ways = chance.sample(["", "respond-async"], 2)
            senders = [
                threading.Thread(target=send, args=(client, *each, way))
                for each, way in zip(sent.items(), ways, strict=True)
            ]
            for each in senders:
                each.start()
            if number:  # The first round is left alone, to start the workers.
                time.sleep(chance.uniform(0, 1.5))
                cut += is_busy(client) or any(each.is_alive() for each in senders)
                kind, service = VICTIMS[number % 3], psutil.Process(client.process.pid)
                helpers = victims("worker", service, folder)
                for each in victims(kind, service, folder):
                    each.kill()
            for each in senders:
                each.join()
            if number and kind == "service":
                assert not psutil.wait_procs(helpers, 30)[1] or all(
                    each.status() == "zombie" for each in helpers if each.is_running()
                )
                stack.close()
                client = stack.enter_context(serving("serve", **keys))
            eventually(lambda client=client: client.get("/readyz").is_success and not is_busy(client), 180)

            stored = {each["name"]: each["records"] for each in client.get("/api/v1/imports?limit=1000").json()}
            assert acknowledged <= set(stored)
            for name, content in sent.items():
                assert stored.get(name) in (None, site.add(content, name).records)
                if name not in stored:
                    send(client, name, content, "")
    print(f"{cut} of {KILLS} kills fell into an import or an assessment")
    assert servers_of(folder) == []
    with open_store(folder) as store:
        for each in (store, site.store):
            assess(each, as_of=END)
        history.assert_same_ledger(history.ledger(store), history.ledger(site.store))


@contextmanager
def small_disk(folder, megabytes):
    folder.mkdir()
    mounted = subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "none", folder], capture_output=True)
    files.require(mounted.returncode == 0, "the right to mount a small disk")
    try:
        yield folder
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk, leaving=0):
    with (disk / "filler").open("wb") as filler:
        os.posix_fallocate(filler.fileno(), 0, shutil.disk_usage(disk).free - leaving)
    yield
    (disk / "filler").unlink()


def test_a_full_disk_gives_a_clear_error_and_loses_nothing(site, tmp_path):
    sent = files_of_round(0)
    paths = [files.write(tmp_path / name, content) for name, content in sent.items()]
    with small_disk(tmp_path / "disk", 150) as disk:
        environment = {"HULLWATCH_DATA": str(disk / "data")}
        with open_store(disk / "data") as store:
            own = Site(store, tmp_path, "")
            own.fleet()
            with serving(
                "serve", "--assess-every", "0", folder=tmp_path, environment=environment, token=own.token()
            ) as client:
                # Room for nothing; then for the kept file, but not for its rows.
                for room, path in ((0, paths[1]), (paths[0].stat().st_size + 20_000, paths[0])):
                    with filled(disk, room):
                        assert "is full" in run("import", path, environment=environment, status=1).stderr
                        reply = client.post("/api/v1/imports", files={"files": path.read_bytes()})
                        assert (reply.status_code, "is full" in reply.json()["detail"]) == (503, True)
            assert [each.kind for each in list_imports(store)] == ["fleet"]
            site.fleet()
            for each in (store, site.store):
                assert [result.outcome for result in import_paths(each, paths)] == ["imported"] * 2
                assess(each, as_of=END)
            history.assert_same_ledger(history.ledger(store), history.ledger(site.store))
