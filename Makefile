PYTHON ?= python3
BIN := .venv/bin
# With it, each of the many commands that tests and benchmarks start would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test test-install lint bench constraints env

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev,grib,dask]'
	touch $@

demo: install
	$(BIN)/hullwatch demo $(ARGS)

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder -m 'not packaging' $(ARGS)

test-install: install
	$(BIN)/pytest -m packaging

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python -m benchmarks $(ARGS)

# Locks the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/pip install --quiet --editable '.[dev,grib,dask]'
	build/lock/bin/pip freeze --exclude-editable > constraints.txt

# Random passwords for docker-compose.yml. A file that exists is left alone.
env: .env

.env:
	umask 077; $(PYTHON) -c 'import re, secrets; \
	names = sorted(set(re.findall(r"{(\w+):\?", open("docker-compose.yml").read()))); \
	print(*(f"{name}={secrets.token_hex(24)}" for name in names), sep="\n")' > $@
