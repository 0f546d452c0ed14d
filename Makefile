PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run test lint docs bench pins

run: .venv/.runtime
	$(BIN)/lotwise serve $(ARGS)

# The kernel is compiled first, so that the test processes do not each compile it.
test: .venv/.dev
	$(BIN)/lotwise optimize examples/general.json > /dev/null
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.dev
	$(BIN)/python -m lotwise.api.openapi > openapi.json
	$(BIN)/python -m tests.cycle.papers.figures

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

# Pin what is installed in .venv.
pins:
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dask,dev]'
	@touch $@ .venv/.runtime
