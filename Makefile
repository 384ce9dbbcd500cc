PYTHON ?= python3
BIN := .venv/bin
PDFS ?= tests/fixtures/*.pdf
PAIR ?=
SECONDS_OF_FUZZ ?= 1800

.PHONY: demo test lint docs bench fuzz clean

demo: .venv/.installed
	$(BIN)/rulebook demo

test: .venv/.installed
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/.installed
	$(BIN)/python docs/reference.py

bench: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	@$(BIN)/python benchmarks/scale.py
	@$(BIN)/python benchmarks/readers.py
	@$(BIN)/python benchmarks/audit.py && echo
	@$(BIN)/python benchmarks/parsing.py && echo
	@$(BIN)/python benchmarks/pdf.py $(PDFS) && echo
	@$(BIN)/python benchmarks/word.py $(PAIR)
	@$(BIN)/python benchmarks/compare.py $(PAIR)

fuzz: .venv/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[fuzz]'
	$(BIN)/python tests/fuzz.py -max_total_time=$(SECONDS_OF_FUZZ)

clean:
	rm -rf .venv demo dist

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
