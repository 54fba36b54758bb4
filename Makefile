# Short names for commands that work on any system without make; see CONTRIBUTING.md.
# PYTHON=python3.12 chooses the Python. Where uv is not installed, it is put in .venv-uv.
UV := $(or $(shell command -v uv),.venv-uv/bin/uv)
CHOSEN := $(if $(PYTHON),--python $(PYTHON))
RUN := $(UV) run $(CHOSEN)
RAILCRANE := $(RUN) --no-dev railcrane

TARGETS := install serve run test quick coverage lint hooks reference ui bench ray wine constraints translations settings
.DEFAULT_GOAL := help
.PHONY: help $(TARGETS)
$(TARGETS): | $(UV)

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

install: ## Install Railcrane and what its tests need into .venv
	$(UV) sync $(CHOSEN) --inexact

serve: ## Start the planner's page, at http://127.0.0.1:8400
	$(RAILCRANE) serve $(ARGS)

run: ## Plan the default train; ARGS="manifest=train.xlsx" passes settings
	$(RAILCRANE) $(ARGS)

test: ## Run the tests
	@command -v chromium || command -v chromium-browser || command -v google-chrome \
		|| $(RUN) playwright install --only-shell chromium \
		|| echo "No Chromium could be found or fetched, so the browser tests will be skipped."
	$(RUN) pytest -n auto $(ARGS)

quick: ## Run the tests that are not marked as slow
	$(RUN) pytest -n auto -m "not slow" $(ARGS)

coverage: ## Show the lines of Python that those tests miss
	$(RUN) --extra contribute pytest -n auto -m "not slow" --cov-report term-missing \
		--cov solvers/model --cov solvers/check --cov pipeline $(ARGS)

hooks: ## Have Git run Ruff and mypy before each commit
	$(RUN) --extra contribute pre-commit install

reference: ## Write the API reference to build/reference
	$(RUN) --extra contribute pdoc railcrane --docformat google --output-directory build/reference

# What mypy infers can depend on the hash seed, so with a random one the same code may pass or fail.
lint: ## Run Ruff and mypy
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	PYTHONHASHSEED=0 $(RUN) mypy

ui: ## Open the logged runs in MLflow, at http://127.0.0.1:5000
	$(RAILCRANE) ui $(ARGS)

bench: ## Run the benchmarks (nearly three hours); ARGS="proofs ga" picks suites
	$(RUN) python -m benchmarks $(ARGS)

ray: ## Run a sweep on a local Ray instance, logging to a real MLflow server
	UV_PROJECT_ENVIRONMENT=.venv-ray $(UV) sync $(CHOSEN) --no-dev --extra ray
	.venv-ray/bin/python -m tests.support.ray_sweep

wine: ## Take a plan, a sweep and the page through Windows' Python, under Wine
	UV=$(UV) $(RUN) python -m tests.support.under_wine $(ARGS)

settings: ## Write conf/config.yaml and the reference of settings from their declarations
	$(RUN) python -m railcrane.pipeline.settings.reference

translations: ## Add new and changed English words to each language's catalogue
	mkdir -p build
	$(RUN) pybabel -q extract --mapping-file babel.cfg --no-location --project Railcrane \
		--keyword phrase --keyword template --msgid-bugs-address " " --output-file build/messages.pot pipeline solvers
	$(RUN) pybabel -q update --input-file build/messages.pot --output-dir pipeline/text/locale \
		--no-wrap --ignore-obsolete --ignore-pot-creation-date

constraints: ## Pin the versions that .venv has, at the end of pyproject.toml
	$(UV) sync $(CHOSEN) --extra contribute
	{ sed '/^constraint-dependencies/q' pyproject.toml; \
	  $(UV) pip freeze --quiet --exclude-editable --exclude cloudpickle --exclude joblib \
		| sed 's/.*/    "&",/' | fmt -w 100; echo ']'; } > pyproject.new
	mv pyproject.new pyproject.toml

.venv-uv/bin/uv:
	python3 -m venv --clear .venv-uv
	.venv-uv/bin/python -m pip install --quiet --upgrade pip
	.venv-uv/bin/python -m pip install --quiet uv
