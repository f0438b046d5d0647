# The Python that makes .venv: 3.11 or later.
PYTHON ?= python3

BIN := .venv/bin
VENV := .venv/installed
NOTEBOOKS ?= $(wildcard chapters/*.ipynb)

.PHONY: book test lint test-site pdf lab notebooks bench clean

book: $(VENV)
	rm -rf _build/html
	$(BIN)/jupyter-book build . -W -n --keep-going --all

# loadscope keeps the cells of a notebook together, in one process.
test: $(VENV)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadscope

lint: $(VENV)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# These two need Chromium or Chrome: on PATH, or named by the variable CHROMIUM.
test-site: book
	$(BIN)/pytest tests/site

pdf: book
	$(BIN)/python -m website.pdf

lab: $(VENV)
	$(BIN)/jupyter lab chapters

notebooks: $(VENV)
	$(BIN)/python -m website.notebooks $(NOTEBOOKS)

bench: $(VENV)
	$(BIN)/python benchmarks/speed.py

clean:
	rm -rf _build

$(VENV): requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@
