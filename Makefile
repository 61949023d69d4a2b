PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: serve test lint openapi lock

serve: $(READY) ## Run the service on http://127.0.0.1:8000
	$(BIN)/clutchcalc serve $(ARGS)

test: $(READY) ## Run the tests
	$(BIN)/pytest $(ARGS)

lint: $(READY) ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

openapi: $(READY) ## Rewrite the committed OpenAPI document
	$(BIN)/python -m clutchcalc.api.openapi > openapi/openapi.json

$(READY): pyproject.toml requirements-dev.lock
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements-dev.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@
