"""What it costs to start: `--help`, and the demo with and without compiled kernels."""

import sys

from benchmarks.measuring import HULLWATCH, hullwatch, run, show


def main(folder):
    commands = [sys.executable, "-c", "pass"], [sys.executable, "-c", "import typer"], [HULLWATCH, "--help"]
    rounds = [[run(*command).seconds for command in commands] for _ in range(20)]
    bare, typer, ours = map(min, zip(*rounds, strict=True))
    note = f"{1000 * ours:.0f} ms; Typer {1000 * typer:.0f} ms; bare {1000 * bare:.0f} ms"
    show("--help, in bare starts beyond importing Typer", (ours - typer) / bare, most=5, note=note)
    for name in ("with kernels to compile", "with kernels cached"):
        built = hullwatch(folder / name, "demo", "--no-serve", NUMBA_CACHE_DIR=str(folder / "kernels"))
        show(f"The demo's build, {name}", built.seconds, "s", most=60)
