# `make bench-NAME` runs tests/bench/NAME.c, and `make bench` all of them.
#   PART=bulk|batches|commits (speed) or memory|scale (space) runs one part.
#   EDGES=path/to/edges.txt.gz gives bench-reference a graph.
BENCHES := $(basename $(notdir $(sort $(wildcard tests/bench/*.c))))
BENCH_PROGRAMS := $(BENCHES:%=$(BUILD)/tests/bench/%)

.PHONY: bench benches $(BENCHES:%=bench-%)
bench:
	@for name in $(BENCHES); do echo "== $$name"; $(MAKE) -s bench-$$name || exit 1; done

# Builds them without running them.
benches: $(BENCH_PROGRAMS)

BENCH_ARGUMENTS = $(PART)
ifdef EDGES
bench-reference: export DPGRAPH_GRAPHS := $(dir $(EDGES))
bench-reference: BENCH_ARGUMENTS = '$(notdir $(EDGES))'
endif

$(BENCHES:%=bench-%): bench-%:
	@packaging/require build test bench
	@$(MAKE) --no-print-directory -s $(BUILD)/tests/bench/$*
	@$(BUILD)/tests/bench/$* $(BENCH_ARGUMENTS)

IGRAPH_CFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags igraph))
$(BENCH_PROGRAMS:=.o): TEST_CFLAGS += $(IGRAPH_CFLAGS)
$(BENCH_PROGRAMS): TEST_LIBS += $(shell pkg-config --libs igraph)

$(BENCH_PROGRAMS): $(BUILD)/%: $(BUILD)/%.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(call wrapped_in,$*.c) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
