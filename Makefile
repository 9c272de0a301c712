PYTHON ?= python3
BIN := .venv/bin
PEERS := .venv-peers

.PHONY: install demo test lint docs bench lock

install: .venv/installed

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info < (3, 15) else "petrocore needs Python 3.11 to 3.14. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "uv==$(shell sed -n 's/^uv==//p' requirements.lock)"
	$(BIN)/uv pip sync --quiet --python $(BIN)/python --compile-bytecode requirements.lock
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --editable .
	touch $@

demo: install
	$(BIN)/petrocore demo

# The tests start many processes. Where Python may not write bytecode, each would compile all the source again.
test: install
	$(BIN)/python -m compileall -q petrocore expectations tasks flows
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup --durations 10

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: install
	$(BIN)/python -m mkdocs build

bench: install $(PEERS)/installed
	PETROCORE_PEERS_PYTHON=$(abspath $(PEERS))/bin/python $(BIN)/python -m benchmarks $(ONLY)

$(PEERS)/installed: $(wildcard benchmarks/peers/*.txt) | install
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(PEERS)
	$(BIN)/uv pip install --quiet --python $(PEERS)/bin/python $(addprefix -r ,$^)
	touch $@

lock: install
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header --no-annotate pyproject.toml -o requirements.lock
