PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint gallery benchmarks

demo: $(VENV)/.ready
	$(BIN)/profidt regenerate
	mkdir -p out
	$(BIN)/profidt simulate cli/starters/coating.toml --out out/coating.csv --plot out/coating.png
	@echo "Wrote out/coating.csv and out/coating.png"

# Each worker has a core of its own, so threads in the linear algebra would only contend.
test: export OPENBLAS_NUM_THREADS = 1
test: $(VENV)/.ready
	$(BIN)/pytest -q -n auto

gallery: $(VENV)/.ready
	$(BIN)/python examples/gallery.py docs/figures

benchmarks: export OPENBLAS_NUM_THREADS = 1
benchmarks: $(VENV)/.ready
	$(BIN)/pip install --quiet --editable ".[benchmarks]"
	for name in derivation kernels transients cylinders fitting optics; do $(BIN)/python benchmarks/$$name.py || exit; done
	$(BIN)/python benchmarks/graded.py docs/figures/error_against_time.png
	$(BIN)/python benchmarks/recovery.py docs/figures/recovery.png

# mypy and import-linter read the folders under the names by which they install.
lint: $(VENV)/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/lint && mkdir -p build/lint
	cp -R runtime build/lint/profidt
	cp -R cli derive generated inverse build/lint/profidt
	cp pyproject.toml build/lint
	cd build/lint && $(abspath $(BIN))/mypy --cache-dir ../../.mypy_cache profidt
	cd build/lint && $(abspath $(BIN))/lint-imports --no-cache

$(VENV)/.ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	mkdir -p generated
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
