PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lowest lint gallery benchmarks

demo: $(VENV)/.ready
	$(BIN)/profidt regenerate
	mkdir -p out
	$(BIN)/profidt simulate cli/starters/coating.toml --out out/coating.csv --plot out/coating.png
	@echo "Wrote out/coating.csv and out/coating.png"

# Each worker has a core of its own, so threads in the linear algebra would only contend.
test: export OPENBLAS_NUM_THREADS = 1
test: $(VENV)/.ready
	$(BIN)/pytest -q -n auto

# A few tests that together use every dependency, at the lowest version that is allowed.
LOWEST = build/lowest
LOWEST_TESTS = \
	tests/cli/commands/test_families.py \
	tests/derive/pipeline/test_sealing.py \
	tests/generated/test_caching.py \
	tests/generated/test_copies.py::test_the_built_in_folder_works_on_its_own \
	tests/inverse/readers/test_files.py \
	tests/inverse/fitting/test_fitting.py::test_pixels_fit_on_any_executor_and_a_bad_one_is_marked
lowest: export OPENBLAS_NUM_THREADS = 1
lowest: export NUMBA_CACHE_DIR = $(abspath $(LOWEST))/cache
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --no-compile --requirement $(LOWEST)/pins.txt --editable .
	$(LOWEST)/bin/pytest -q $(LOWEST_TESTS)
	$(LOWEST)/bin/profidt simulate cli/starters/coating.toml --out $(LOWEST)/out.csv --plot $(LOWEST)/out.png

gallery: $(VENV)/.ready
	$(BIN)/python examples/gallery.py docs/figures

benchmarks: export OPENBLAS_NUM_THREADS = 1
benchmarks: $(VENV)/.ready
	$(BIN)/pip install --quiet --editable ".[benchmarks]"
	for name in jobs derivation kernels extremes transients cylinders fitting images optics; do $(BIN)/python benchmarks/$$name.py || exit; done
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
