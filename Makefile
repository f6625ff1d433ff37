# Every target sets up .venv by itself. Choose the interpreter with `make PYTHON=python3.12 ...`.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check install --quiet
PINS := pyproject.toml constraints.txt
# The tests start many servers and workers, each of which would otherwise compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install test lint bench constraints

demo: .venv/installed
	$(BIN)/heatgrade demo $(ARGS)

install: .venv/installed

test: .venv/group-test
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/group-test .venv/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/group-test
	$(BIN)/python -m benchmarks.marking $(ARGS); marking=$$?; \
	$(BIN)/python -m benchmarks.rush $(ARGS) && exit $$marking

# Pins the newest versions that pyproject.toml allows.
constraints:
	rm -rf build/pins
	$(PYTHON) -m venv build/pins
	build/pins/bin/python -m pip install --quiet --upgrade pip
	build/pins/bin/python -m pip install --quiet --editable . --group test --group lint
	build/pins/bin/python -m pip freeze --exclude-editable > constraints.txt

.venv/installed: $(PINS)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Heatgrade needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	$(PIP) --constraint constraints.txt --editable .
	touch $@

.venv/group-test .venv/group-lint: .venv/group-%: .venv/installed
	$(PIP) --constraint constraints.txt --group $*
	touch $@

.venv/group-openedx: .venv/group-test
	$(PIP) --no-deps --group openedx
	touch $@
