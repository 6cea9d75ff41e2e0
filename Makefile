PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# pip compiles the modules that it installs, but not those of an editable install.
COMPILE := $(BIN)/python -m compileall -q rif embedding combination

.PHONY: demo test test-conformance test-spark check-install check-floors check-released lint bench fuzz clean

demo: $(VENV)/.installed
	$(BIN)/rif entails examples/uncle.rifps --ask 'ex:john[ex:uncleOf -> ex:mary]'
	$(BIN)/rif query examples/uncle.rifps --ask '?uncle[ex:uncleOf -> ?child]'
	$(BIN)/rif closure examples/uncle.rifps --new --format turtle

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n auto --dist worksteal

test-conformance: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n auto -m conformance tests/combination

check-install: $(VENV)/.installed-dev
	$(BIN)/python -m tests.installed

check-floors: $(VENV)/.installed-dev
	$(BIN)/python -m tests.floors

# Do programs written against each release still work? It needs the releases' commits.
RELEASED := ../shared/released.py
check-released: $(VENV)/.installed-dev
ifneq ($(wildcard $(RELEASED)),)
	$(BIN)/python $(RELEASED)
else ifdef CI
	$(error $(RELEASED) is missing)
else
	@echo "skipped: there is no $(RELEASED)"
endif

# Needs Java. With SPARK_LARGE=1 it also closes a graph of over a million triples.
test-spark: $(VENV)/.installed-spark
	$(BIN)/pytest -q tests/spark

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.installed-bench
	$(COMPILE)
	$(BIN)/python -m benchmarks --page
	$(BIN)/python -m benchmarks.versus_owlrl

# Ten minutes for each parser; `make fuzz FUZZ="n3 swrl"` chooses some.
FUZZ ?= $(shell $(BIN)/python -c 'from fuzz.targets import TARGETS; print(*TARGETS)')
fuzz: $(VENV)/.installed-fuzz
	status=0; for target in $(FUZZ); do $(BIN)/python -m fuzz $$target || status=1; done; exit $$status

clean:
	rm -rf $(VENV) .mypy_cache .pytest_cache .ruff_cache .import_linter_cache

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(COMPILE)
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(COMPILE)
	touch $@ $(VENV)/.installed

$(VENV)/.installed-fuzz: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[fuzz]'
	touch $@ $(VENV)/.installed

$(VENV)/.installed-spark: $(VENV)/.installed-dev
	$(BIN)/python -m pip install --quiet --editable '.[spark]'
	touch $@

$(VENV)/.installed-bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[bench]'
	touch $@ $(VENV)/.installed
