# Each target makes the virtual environment that it needs. Only Python 3.11 and make are assumed.
PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin

.PHONY: demo test lint simulate bench

demo: .venv/has-exdate
	@$(BIN)/exdate demo
	@printf '\nThe command is $(BIN)/exdate; `. $(BIN)/activate` puts it on the PATH.\n'

test: .venv/has-test
	$(BIN)/pytest -n auto $(TESTS)

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/types

SEEDS ?= 300
simulate: .venv/has-test
	EXDATE_SEEDS=$(SEEDS) $(BIN)/pytest -n auto tests/application/recording/test_simulation.py tests/application/recording/test_chaos.py

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(BENCH)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable '.$(filter-out [exdate],[$*])'
	@$(BIN)/python -m compileall -q api domain projections application adapters
	@touch $@
