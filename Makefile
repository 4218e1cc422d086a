PYTHON ?= python3
BIN := .venv/bin
COLLECTION ?= teaching

.PHONY: run test lint notebook docs bench

run: .venv/installed-app
	$(BIN)/irgeo app "$(COLLECTION)"

test: .venv/installed-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

notebook: .venv/installed-notebook
	$(BIN)/jupyter lab notebooks

# Needs Chromium and a JDK. The peers are installed for this alone.
bench: .venv/installed-bench
	$(BIN)/python -m pip install --quiet --no-deps enstop
	$(BIN)/python -m benchmarks

# The tables of rankers, from the registry.
docs: .venv/installed-app
	$(BIN)/python -m irgeo_core.cli.ranker_tables docs/rankers.md

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "irgeo needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

# One stamp for each extra of pyproject.toml; `app` is none of them.
.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -e ".$(if $(filter app,$*),,[$*])"
	touch $@
