# Each target makes the virtual environment that it needs. Only Python 3.11 and make are assumed.
PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --dist worksteal
SOURCES := api domain projections application adapters examples

.PHONY: demo test lint simulate bench

demo: .venv/has-exdate
	@$(BIN)/exdate demo
	@printf '\nThe command is $(BIN)/exdate; `. $(BIN)/activate` puts it on the PATH.\n'

test: .venv/has-test
	@$(BIN)/python -m compileall -q $(SOURCES)
	$(PYTEST) $(TESTS)

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/types

SEEDS ?= 300
KILLS ?= 1000
# The kills are on a real disk, where a commit takes long enough to be hit.
simulate: .venv/has-test
	TMPDIR=$${TMPDIR:-/tmp} EXDATE_KILLS=$(KILLS) $(PYTEST) tests/application/journal/test_failures.py -k test_kills
	EXDATE_SEEDS=$(SEEDS) $(PYTEST) $$(grep -rl --include='test_*.py' EXDATE_SEEDS tests)

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(BENCH)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.$(filter-out [exdate],[$*])'
	@$(BIN)/python -m compileall -q $(SOURCES)
	@touch $@
