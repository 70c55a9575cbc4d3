BIN := .venv/bin
PORT ?= 8000
PYTEST := $(BIN)/pytest -q -rfEs -n auto --maxprocesses 4 --dist worksteal
DATA ?= ../shared/data
# Without cached bytecode, each process that a test starts would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow test-all test-postgresql properties soak fuzz validate keys pictures setup lint bench lock

run: setup
	@$(BIN)/spanrate serve --demo --port $(PORT)

# All but the slow tests: those marked so, and those listed in tests/tiers.py.
test:
	@scripts/setup requirements-dev.txt
	$(PYTEST) -m "not slow" $(ARGS)

test-slow:
	@scripts/setup requirements-dev.txt
	$(PYTEST) -m slow $(ARGS)

test-all:
	@scripts/setup requirements-dev.txt
	$(PYTEST) $(ARGS)

# The service's tests that use the database, and its slow ones, on a PostgreSQL that they start.
test-postgresql:
	@scripts/setup requirements-dev.txt
	SPANRATE_TEST_POSTGRESQL=1 $(PYTEST) -m "database or slow" $(or $(ARGS),tests/assessment tests/workers/test_real_workers.py)

# What must hold of any bridge, on CASES random ones.
properties:
	@scripts/setup requirements-dev.txt
	SPANRATE_CASES=$(or $(CASES),2000) SPANRATE_FIRST=$(or $(FIRST),1) $(PYTEST) tests/engine/properties $(ARGS)

# Rewrites the tables and plots of docs/validation.md.
validate: setup
	$(BIN)/python -m validation $(DATA)

# Rewrites docs/file/keys.md from the schema.
keys: setup
	$(BIN)/python -m harness.key_tables

# Retakes the screenshots of docs/first-bridge.md.
pictures:
	@scripts/setup requirements-dev.txt
	$(BIN)/python -m harness.pictures

soak: setup
	$(BIN)/python -m harness.soak $(ARGS)

fuzz:
	@scripts/setup requirements-dev.txt
	$(BIN)/python -m harness.fuzz $(ARGS)

setup:
	@scripts/setup requirements.txt

lint:
	@scripts/setup requirements-dev.txt
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# ONLY names some of the modules in bench/, such as ONLY="line_beam reports".
bench: setup
	@$(BIN)/pip install --quiet --constraint requirements.txt --editable ".[bench]"
	$(BIN)/python -m bench $(ONLY)

# Pin the dependencies of pyproject.toml.
COMPILE := $(BIN)/pip-compile --quiet --strip-extras --no-header --no-annotate --no-emit-options --allow-unsafe
lock: setup
	@$(BIN)/pip install --quiet pip-tools
	$(COMPILE) --output-file requirements.txt --extra s3 pyproject.toml
	$(COMPILE) --output-file requirements-dev.txt --constraint requirements.txt --extra s3 --extra dev pyproject.toml
