from hullwatch.cli.main import run

if __name__ == "__main__":  # Worker processes import this again.
    run()
