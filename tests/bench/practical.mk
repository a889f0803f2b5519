# `make bench` runs them all; PART=name runs one part of one.
BENCHES := speed space accuracy
.PHONY: bench benches $(BENCHES:%=bench-%) require-bench
bench:
	@for name in $(BENCHES) reference; do $(MAKE) -s bench-$$name || exit 1; done

# Builds them without running them.
benches: $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))

require-bench:
	@packaging/require build test bench

$(BENCHES:%=bench-%): bench-%: require-bench
	@$(MAKE) -s $(BUILD)/tests/bench/$*
	@$(BUILD)/tests/bench/$* $(PART)

IGRAPH_CFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags igraph))
$(BUILD)/tests/bench/speed.o: TEST_CFLAGS += $(IGRAPH_CFLAGS)
$(BUILD)/tests/bench/speed: TEST_LIBS += $(shell pkg-config --libs igraph)

$(BENCHES:%=$(BUILD)/tests/bench/%): %: %.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(call wrapped_in,tests/bench/$(@F).c) -o $@ $< \
		$(OBJECTS) $(SUPPORT) $(TEST_LIBS)
