PYTHON ?= python3
BIN := .venv/bin
COLLECTION ?= teaching
NOTEBOOKS ?= 1
TESTS ?= not thorough

.PHONY: run embeddings test lint notebook docs bench

run: .venv/installed-app
	$(BIN)/irgeo app "$(COLLECTION)"

# The encoder of `dense` and `hybrid`. Its model, 90 MB, is downloaded when it is first used.
embeddings: .venv/installed-embeddings

# TESTS=thorough runs the few slow ones that install irgeo or start JupyterLab.
test: .venv/installed-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 3 --dist worksteal -m "$(TESTS)" $(ARGS)

# The views' JavaScript is checked with Node, which nothing else needs.
lint: .venv/installed-lint node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

node_modules: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	touch $@

notebook: .venv/installed-notebook
	$(BIN)/jupyter lab notebooks

# Needs Chromium and a JDK. The peers are installed for this alone.
bench: .venv/installed-bench
	$(BIN)/python -m pip install --quiet --no-deps enstop
	$(BIN)/python -m benchmarks

# The manual, in build/docs. A broken link fails it. NOTEBOOKS=0 saves running the notebooks.
docs: .venv/installed-docs
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning --define run_notebooks=$(NOTEBOOKS) --conf-dir docs . build/docs

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "irgeo needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

# One stamp for each extra of pyproject.toml; `app` is none of them.
.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check -e ".$(if $(filter app,$*),,[$*])"
	touch $@
