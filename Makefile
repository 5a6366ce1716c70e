PYTHON ?= python3
BIN := .venv/bin

.PHONY: run host test lint wheel-check format snapshots docs bench balance fuzz mutants clean

run: .venv/.app  ## Open the live floor
	@$(BIN)/floor

host: .venv/.class  ## Host a class: make host ARGS="--listen 0.0.0.0"
	@$(BIN)/floor host $(ARGS)

test: .venv/.dev  ## Run every test
	$(BIN)/pytest -q -n auto

lint: .venv/.dev  ## Check style, types and layers
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

format: .venv/.dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

snapshots: .venv/.dev  ## Accept the screens as they are now. Look at them first.
	$(BIN)/pytest -q tests/screens --snapshot-update

docs: .venv/.dev  ## Make the manual's screenshots and generated pages
	$(BIN)/python -m tests.manual.generate

bench: .venv/.bench  ## Measure Floor against its peers
	$(BIN)/python -m tests.benchmarks $(ONLY)

balance: .venv/.dev  ## Check that skill pays. ONLY="--venue ise --seat maker --player joins --seeds 101-105" narrows it
	$(BIN)/python -m tests.balance $(ONLY)

fuzz: .venv/.harden  ## Fuzz each parser for SECONDS (default 20)
	$(BIN)/python -m tests.fuzz $(SECONDS)

mutants: .venv/.harden  ## Look for holes in the tests of PART: rules (the default), scoring, positions, visibility or grading. ONLY="--every 4" takes a sample
	$(BIN)/python -m tests.mutants $(or $(PART),rules) $(ONLY)

wheel-check: .venv/.dev  ## Install a built wheel in a new environment, and use it from another folder
	PYTHON=$(PYTHON) .ci/wheel-check

clean:
	rm -rf .venv build dist mutants .mypy_cache .pytest_cache .ruff_cache .hypothesis .import_linter_cache

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Floor needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	@touch $@

.venv/.class: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[class]'
	@touch $@

.venv/.dev .venv/.bench .venv/.harden: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[dev,$*]'
	@touch $@
