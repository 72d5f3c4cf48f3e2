"""What the benchmarks share: clocks, whole commands with their peak memory, stored bytes, and the printed line."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from hullwatch.storage.store import open_store

HULLWATCH = str(Path(sys.executable).with_name("hullwatch"))
# A child's peak memory starts from its parent's, so a small process in between starts the command.
_LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    """The peak resident memory of its largest process."""
    output: str


def timed(work, repeats=3):
    """The best time, so that compiling and cold caches do not count, and the result."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def environment(data, **settings):
    """Never the user's own installation."""
    own = {name: value for name, value in os.environ.items() if not name.startswith("HULLWATCH_")}
    return own | {"HULLWATCH_DATA": str(data)} | settings


def run(*command, env=None):
    with tempfile.NamedTemporaryFile("r") as figures:
        arguments = [sys.executable, "-c", _LAUNCHER, figures.name, *map(str, command)]
        done = subprocess.run(arguments, env=env, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
        seconds, peak = map(float, figures.read().split())
    return Run(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), done.stdout)


def hullwatch(data, *arguments, **settings):
    return run(HULLWATCH, *arguments, env=environment(data, **settings))


def table_megabytes(data):
    """With their indexes, largest first."""
    with open_store(data) as store, store.connect() as connection:
        connection.execute("VACUUM FULL")
        sizes = "SELECT relname, pg_total_relation_size(relid) AS bytes FROM pg_stat_user_tables ORDER BY 2 DESC"
        return {row["relname"]: row["bytes"] / 1e6 for row in connection.execute(sizes)}


def kept_megabytes(data):
    return sum(path.stat().st_size for path in data.glob("files/??/*")) / 1e6


def show(what, value, unit="×", *, least=None, most=None, note=""):
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    verdict = ""
    if least is not None or most is not None:
        is_met = value >= least if least is not None else value <= most
        verdict = f"{'met' if is_met else 'MISSED'} ({f'≥ {least:,}' if least is not None else f'≤ {most:,}'})"
    print(f"  {what:<58}{figure:>9} {unit:<4}{verdict:<20}{note}".rstrip(), flush=True)
