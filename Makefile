BIN := .venv/bin
# A Python that you name must be the one in .venv; otherwise any recent one there will do.
INSTALL := $(or $(PYTHON),python3) tools/install.py $(if $(PYTHON),--this-python)

.PHONY: lab test site notebooks constraints install install-dev

lab: install
	$(BIN)/clusterteach lab my-course $(ARGS)

test: install-dev
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/pytest --nbval -n 2 --dist loadfile --no-loadscope-reorder -q -rs $(ARGS)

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
