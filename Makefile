PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NETS := $(wildcard nets/*.ern)

.PHONY: demo test lint generated bench

# Build a parser and try it.
demo: $(VENV)/.base
	$(BIN)/aslgen build nets/assistant.ern -o build
	cd build && $(abspath $(BIN))/python -c 'import assistant; \
	home = assistant.with_words(DEVICE={"desk lamp": {"kind": "light"}}); \
	print(home.next_words("dim the")); \
	print(home.parse("Dim the desk lamp to twenty-five percent.").slots)'

test: $(VENV)/.test lint
	$(BIN)/pytest -q -n auto
	@for net in $(NETS); do $(BIN)/aslgen build $$net -o generated --check \
	|| { echo 'generated/ is stale: run "make generated"'; exit 1; }; done

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/black --check --quiet --diff .
	$(BIN)/mypy

generated: $(VENV)/.base
	for net in $(NETS); do $(BIN)/aslgen build $$net -o generated || exit 1; done

# `make bench ONLY="steps growth"` runs some of the benchmarks.
bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.bench: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@
