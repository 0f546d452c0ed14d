PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
TRYTON := .venv/tryton

.PHONY: run test test-erp lint docs bench pins

run: .venv/.runtime
	$(BIN)/lotwise serve $(ARGS)

# The kernels are compiled first, so that the test processes do not each compile them.
test: .venv/.dev
	$(BIN)/python -m lotwise.api.readiness
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

# Against a real Tryton on loopback. Without TRYTON_ENVIRONMENT, pytest does not collect these tests.
test-erp: .venv/.dev $(TRYTON)/.databases
	TRYTON_ENVIRONMENT=$(TRYTON) OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q tests/erp/live $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.dev
	$(BIN)/python -m lotwise.api.openapi > openapi.json
	$(BIN)/python -m tests.cycle.papers.figures

bench: .venv/.bench
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ARGS)

# Pin what is installed in .venv.
pins: .venv/.bench
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dask,dev]'
	@touch $@ .venv/.runtime

.venv/.bench: .venv/.dev
	$(INSTALL) --editable '.[dask,dev,bench]'
	@touch $@

$(TRYTON)/.databases: tests/erp/live/tryton.txt tests/erp/live/databases.sh | $(BIN)/python
	$(PYTHON) -m venv $(TRYTON)
	$(TRYTON)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	bash tests/erp/live/databases.sh $(TRYTON)
	@touch $@
