PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
RAY_VENV := .venv-ray
# The tests that run no search, and so are quick without the JIT.
UNIT_TESTS := tests/solvers/model tests/solvers/check tests/solvers/core \
	--ignore tests/solvers/model/test_past.py --ignore tests/solvers/check/test_departure.py \
	--ignore tests/solvers/core/test_holding.py --ignore tests/solvers/core/test_jit.py
READER_TESTS := $(foreach name,cells diagnostics formats misreadings office_forms refusals \
	row_forms spoilt_cells stack_rows unused_columns wagon_types well_cars,tests/pipeline/manifest/test_$(name).py)

.DEFAULT_GOAL := help
.PHONY: help serve run test quick coverage lint hooks reference ui bench ray constraints translations

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

serve: $(VENV)/.ready ## Start the planner's page, at http://127.0.0.1:8400
	$(BIN)/python run.py serve $(ARGS)

run: $(VENV)/.ready ## Plan the default train; ARGS="manifest=train.xlsx" passes settings
	$(BIN)/python run.py $(ARGS)

test: $(VENV)/.browser ## Run the tests
	@# Compile once here, rather than once in every test process.
	$(BIN)/python -m compileall -q railcrane/*.py pipeline solvers
	$(BIN)/python -m tests.support.warm_up
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal $(ARGS)

quick: $(VENV)/.dev ## Run the tests of the model, the checker, the core and the readers
	NUMBA_DISABLE_JIT=1 $(BIN)/pytest $(UNIT_TESTS) $(READER_TESTS) $(ARGS)

coverage: $(VENV)/.contribute ## Show the lines that the unit tests miss, with the JIT off
	NUMBA_DISABLE_JIT=1 $(BIN)/pytest $(UNIT_TESTS) --cov-report term-missing \
		--cov solvers/model --cov solvers/check --cov solvers/core $(ARGS)

hooks: $(VENV)/.contribute ## Have Git run Ruff and mypy before each commit
	$(BIN)/pre-commit install

reference: $(VENV)/.contribute ## Write the API reference to build/reference
	$(BIN)/pdoc railcrane --docformat google --output-directory build/reference

lint: $(VENV)/.dev ## Run Ruff and mypy
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

ui: $(VENV)/.ready ## Open the logged runs in MLflow, at http://127.0.0.1:5000
	$(BIN)/python run.py ui $(ARGS)

bench: $(VENV)/.ready ## Run the benchmarks (over two hours); ARGS="proofs ga" picks suites
	$(BIN)/python -m benchmarks $(ARGS)

ray: $(RAY_VENV)/.ready ## Run a sweep on a local Ray instance, logging to a real MLflow server
	$(RAY_VENV)/bin/python -m tests.support.ray_sweep

translations: $(VENV)/.ready ## Add new and changed English words to each language's catalogue
	mkdir -p build
	$(BIN)/pybabel -q extract --mapping-file babel.cfg --no-location --project Railcrane \
		--keyword phrase --msgid-bugs-address " " --output-file build/messages.pot pipeline solvers
	$(BIN)/pybabel -q update --input-file build/messages.pot --output-dir pipeline/config/locale \
		--no-wrap --ignore-obsolete --ignore-pot-creation-date

constraints: $(VENV)/.dev ## Pin the installed versions in constraints.txt
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(VENV)/.ready: pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.ready
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev,tune]"
	touch $@

$(VENV)/.contribute: $(VENV)/.dev
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[contribute]"
	touch $@

$(VENV)/.browser: $(VENV)/.dev
	@command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(BIN)/playwright install --only-shell chromium \
		|| echo "No Chromium could be found or fetched, so the browser tests will be skipped."
	touch $@

# Ray's launcher needs an older cloudpickle than the pinned one, so it has a place of its own.
$(RAY_VENV)/.ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(RAY_VENV)
	grep -E '^(hydra-core|mlflow|numba|omegaconf|ortools|pandas)==' constraints.txt > $(RAY_VENV)/pins.txt
	$(RAY_VENV)/bin/pip install --quiet --constraint $(RAY_VENV)/pins.txt --editable ".[ray]"
	touch $@
