# `make verify` and `make test` set up all that they need on first use.
PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

# Meson finds the Fortran by folder, so adding or removing a file needs a new configuration.
SOURCES := $(sort $(shell find legacy_fortran -name '*.f'))
COMPILER := $(VENV)/.compiler-sought
BUILT = $(VENV)/.built-$(shell (echo $(SOURCES); command -v gfortran) | cksum | cut -d' ' -f1)

.PHONY: verify test test-tool test-lowest lint install built clean

verify: install
	@"$(BIN)/seisport" verify $(ARGS)

test: install $(VENV)/.dev
	"$(BIN)/pytest" -n auto $(ARGS)

# The tests that build and call other people's Fortran. FC chooses the compiler.
TOOL_TESTS := building calls fortran_files init modern_calls one_line_pairs programs shared_libraries
test-tool: install $(VENV)/.dev
	"$(BIN)/pytest" -n auto $(TOOL_TESTS:%=tests/harness/test_%.py) $(ARGS)

# The tests again, in an environment of their own with every requirement at its lower bound.
test-lowest: LOWEST := $(CURDIR)/build/lowest
test-lowest: $(COMPILER)
	$(PYTHON) -m venv --clear "$(LOWEST)"
	$(PYTHON) tools/lowest_versions.py > "$(LOWEST)/pins.txt"
	"$(LOWEST)/bin/pip" install --quiet -c "$(LOWEST)/pins.txt" meson-python ninja numpy
	PATH="$(LOWEST)/bin:$$PATH" "$(LOWEST)/bin/pip" install --quiet -c "$(LOWEST)/pins.txt" \
	    --no-build-isolation -Cbuild-dir="$(LOWEST)/build" --editable ".[test]"
	"$(LOWEST)/bin/pytest" -n auto $(ARGS)

lint: install $(VENV)/.dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	@# The editable install hides the real folders from the linter, so it is switched off here.
	MESONPY_EDITABLE_SKIP="$$(echo "$(CURDIR)"/build/cp*)" "$(BIN)/lint-imports"
	"$(BIN)/python" -m legacy_fortran.lint

# A second make, so that BUILT sees a compiler that has only just arrived.
install: $(COMPILER)
	@$(MAKE) --no-print-directory built

built: $(BUILT)
	@:

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	"$(BIN)/pip" install --quiet "meson-python>=0.19" ninja "numpy>=2"
	@touch $@

$(COMPILER): $(VENV)/.created
	@sh tools/install-gfortran
	@touch $@

$(BUILT): pyproject.toml
	@echo "Building seisport in $(VENV); this takes a few minutes the first time."
	@rm -rf $(VENV)/.built-* build/cp*
	"$(BIN)/pip" install --quiet --no-build-isolation --editable .
	@touch $@

$(VENV)/.dev: pyproject.toml | install
	"$(BIN)/pip" install --quiet --no-build-isolation --editable ".[dev]"
	@touch $@

clean:
	rm -rf $(VENV) build
