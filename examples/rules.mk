# The system's Python, since others are often built unable to load SQLite extensions.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
EPSILON ?= 1

.PHONY: demo history

# The user's values go through the environment, so that the shell takes them as they are. A relative
# path starts from where the user is, also under `make -C`.
demo: export DEMO_EDGES := $(value EDGES)
demo: export DEMO_OPTIONS := $(value OPTIONS)
demo: export DEMO_FOLDER := $(PWD)
demo:
	@packaging/require build python
	@$(MAKE) --no-print-directory -q all || { echo 'Building $(EXTENSION)'; $(MAKE) -s all; }
	@cd "$${DEMO_FOLDER:-.}" && $(PYTHON) '$(CURDIR)/examples/demo.py' '$(abspath $(EXTENSION))' \
		--edges="$$DEMO_EDGES" --options="$$DEMO_OPTIONS" --epsilon='$(EPSILON)'

# Redraws the picture in the README.
history:
	@packaging/require build shell plot
	@$(MAKE) --no-print-directory -s $(BUILD)/history.svg
	cp $(BUILD)/history.svg docs/history.svg

$(BUILD)/history.csv: $(EXTENSION) examples/ring.sql examples/history.sql
	sqlite3 -init /dev/null -bail -csv :memory: '.load $(EXTENSION)' '.read examples/ring.sql' \
		'.read examples/history.sql' > $@

$(BUILD)/history.svg: examples/history.gnuplot $(BUILD)/history.csv
	gnuplot -c $^ > $@
