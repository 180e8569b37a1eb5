BIN := .venv/bin
# A Python that you name must be the one in .venv; otherwise any recent one there will do.
INSTALL := $(or $(PYTHON),python3) tools/install.py $(if $(PYTHON),--this-python)
# The tests start many Pythons, which should not each compile the library again.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --nbval -n 2 --dist loadfile --no-loadscope-reorder -q -rs

.PHONY: lab test test-all site notebooks constraints install install-dev

lab: install
	$(BIN)/clusterteach lab my-course $(ARGS)

test: install-dev
	$(BIN)/ruff check .
	$(BIN)/mypy & types=$$!; $(PYTEST) -m "not slow" $(ARGS); tests=$$?; wait $$types && exit $$tests

test-all: install-dev node_modules
	node_modules/.bin/eslint
	$(PYTEST) -m slow $(ARGS)

node_modules: package.json
	npm install --no-audit --no-fund --no-package-lock
	@touch node_modules

site: install-dev
	$(BIN)/clusterteach build --out site

notebooks: install-dev
	$(BIN)/python tools/sync.py $(CHAPTERS)

constraints: install-dev
	$(BIN)/python tools/versions.py pin

install:
	@$(INSTALL)

install-dev:
	@$(INSTALL) dev
