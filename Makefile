PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
# The chapters that `make notebooks` refreshes, as in `make notebooks CHAPTER=03`.
CHAPTER ?=

# The book's matrices are small, and BLAS is faster on them with one thread.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1
# Kernels and their extensions are found by name.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: book pdf lab notebooks lint test test-install bench bench-book

# Stored outputs must not depend on what `krylov-lab reproduce` has saved on this machine.
notebooks test: export KRYLOV_LAB_RESULTS := $(CURDIR)/_build/no-results

book: $(READY)
	$(BIN)/jupyter-book build --all --warningiserror --keep-going .

pdf: book
	$(BIN)/python book/_pdf/make_pdf.py

lab: $(READY)
	$(BIN)/jupyter lab notebooks/00_welcome.ipynb --ServerApp.root_dir=.

notebooks: $(READY)
	$(BIN)/python -m krylov_lab.teaching.store notebooks/$(CHAPTER)*.md

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test: lint book
	$(BIN)/pytest -n 2 --dist loadfile --nbval notebooks krylov_lab tests

test-install: $(READY)
	$(BIN)/pytest -m install tests/install

bench: $(READY)
	$(BIN)/python -m benchmarks

bench-book: $(READY)
	$(BIN)/python -m benchmarks.book

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Krylov Lab needs Python 3.11 or later: run make with PYTHON=python3.11, say.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --editable ".[book,dev]"
	touch $@
