# `make bench-billion` is too long to be part of `make bench`. COUNT=1e8 gives a shorter run.
BILLION := $(BUILD)/tests/scale/billion

.PHONY: bench-billion
bench-billion:
	@packaging/require build test
	@$(MAKE) --no-print-directory -s $(BILLION)
	@$(BILLION) $(COUNT)

benches: $(BILLION)
$(BILLION): $(BILLION).o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
