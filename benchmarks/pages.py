"""Pages and their API under 20 clients: the reference fleet during an import, beside the demo fleet at rest."""

import http.client
import json
import random
import re
import shutil
import subprocess
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from benchmarks import reference_fleet as fleet
from benchmarks.measuring import HULLWATCH, environment, hullwatch, show
from benchmarks.strain import write_strain

CLIENTS, SECONDS = 20, 20
PATHS = {
    "Fleet page": "/",
    "Fleet API": "/api/v1/vessels",
    "Vessel page": "/vessels/{0}",
    "Vessel API": "/api/v1/vessels/{0}/details?limit=100",
    "Detail page": "/vessels/{0}/details/{1}",
    "Detail API": "/api/v1/vessels/{0}/details/{1}",
}
# They follow the detail's page, and each goes through the ship's whole history.
CHARTS = {
    "Detail's history": "/api/v1/vessels/{0}/details/{1}/history",
    "Detail's seas": "/vessels/{0}/details/{1}/seas",
    "Detail's stresses": "/api/v1/vessels/{0}/details/{1}/stresses",
}


@contextmanager
def serving(data, *arguments):
    """Gives a function that opens a connection, and gives a function that gets a path."""
    token = hullwatch(data, "tokens", "add", "bench", "--role", "viewer").output.strip()
    with (log := data / "serve.log").open("w") as stream:
        command = [HULLWATCH, "serve", "--port", "0", "--assess-every", "0", *arguments]
        process = subprocess.Popen(command, env=environment(data), stdout=stream, stderr=stream)

    def connect():
        connection = http.client.HTTPConnection("127.0.0.1", int(port[1]))

        def get(path):
            connection.request("GET", path, headers={"Authorization": f"Bearer {token}"})
            body = (reply := connection.getresponse()).read()
            assert reply.status == 200, (path, body)
            return body

        return get

    try:
        while not (port := re.search(r"Dashboard: http://[\d.]+:(\d+)", log.read_text())):
            assert process.poll() is None, log.read_text()
            time.sleep(0.1)
        yield connect
    finally:
        process.terminate()
        process.wait()


def p95(connect, paths):
    """Each client asks for one page after another with no pause, of any ship and any detail."""
    get = connect()
    ships = [ship["id"] for ship in json.loads(get("/api/v1/vessels"))]
    places = [(ship, row["detail"]) for ship in ships for row in json.loads(get(f"/api/v1/vessels/{ship}/details"))]
    for path in paths.values():
        get(path.format(*places[0]))
    times, end = defaultdict(list), time.perf_counter() + SECONDS

    def client(seed):
        chance, get = random.Random(seed), connect()
        while (start := time.perf_counter()) < end:
            get(paths[name := chance.choice(list(paths))].format(*chance.choice(places)))
            times[name].append(time.perf_counter() - start)

    with ThreadPoolExecutor(CLIENTS) as clients:
        list(clients.map(client, range(CLIENTS)))
    return {name: 1000 * np.percentile(times[name], 95) for name in paths}


def main(folder):
    hullwatch(folder / "demo", "demo", "--no-serve")
    with serving(folder / "demo") as connect:
        at_rest = p95(connect, PATHS) | p95(connect, CHARTS)
    data, inbox = shutil.copytree(fleet.assessed(folder.parent / "reference"), folder / "data"), folder / "inbox"
    (inbox / "ship-00").mkdir(parents=True)
    dropped = write_strain(folder / "strain", 8)[0].rename(inbox / "ship-00" / "strain.csv")
    with serving(data, "--inbox", inbox, "--inbox-wait", "0") as connect:
        while not list(data.glob("files/scratch/*/*.windows")):
            time.sleep(0.1)
        busy = p95(connect, PATHS) | p95(connect, CHARTS)
        assert dropped.exists(), "The import ended before the clients did."
    for name in busy:
        show(
            f"{name}, p95",
            busy[name] / at_rest[name],
            most=3,
            note=f"{busy[name]:.0f} ms beside {at_rest[name]:.0f} ms",
        )
