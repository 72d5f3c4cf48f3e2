PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test test-install lint bench constraints

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev,grib]'
	touch $@

demo: install
	$(BIN)/hullwatch demo $(ARGS)

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m 'not packaging' $(ARGS)

test-install: install
	$(BIN)/pytest --numprocesses 2 -m packaging

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/backtest.py

# Locks the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/pip install --quiet --editable '.[dev,grib]'
	build/lock/bin/pip freeze --exclude-editable > constraints.txt
