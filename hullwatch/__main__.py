from hullwatch.cli.main import run

run()
