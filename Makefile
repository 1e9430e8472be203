PYTHON ?= python3
VENV := .venv
RUN := $(VENV)/bin/python

.PHONY: bench setup demo run test messages

setup: $(VENV)/.dev

$(VENV)/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Tierproof needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# .base is what running needs, and .dev adds the tools.
$(VENV)/.base $(VENV)/.dev $(VENV)/.bench: $(VENV)/.%: requirements/%.txt requirements/base.txt | $(VENV)/bin/pip
	$(RUN) -m pip install --quiet --requirement $<
	touch $@

demo: $(VENV)/.base
	$(RUN) manage.py demo

run: $(VENV)/.base
	$(RUN) manage.py serve

test: setup
	$(RUN) -m pytest --numprocesses=auto --dist=loadfile

# Brings the catalogues up to date with the source. Needs gettext.
messages: setup
	$(RUN) manage.py makemessages --all --no-obsolete --no-wrap --add-location=file --ignore=tests --ignore=build

# ROWS names some of them; see docs/speed.md.
bench: $(VENV)/.bench
	$(RUN) -m tests.benchmarks $(ROWS)
