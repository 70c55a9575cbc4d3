BIN := .venv/bin
PORT ?= 8000
DATA ?= ../shared/data

.PHONY: run test setup lint bench lock

run: setup
	@$(BIN)/spanrate serve --demo --port $(PORT)

test:
	@scripts/setup requirements-dev.txt
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile $(ARGS)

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
	$(COMPILE) --output-file requirements.txt pyproject.toml
	$(COMPILE) --output-file requirements-dev.txt --constraint requirements.txt --extra dev pyproject.toml
