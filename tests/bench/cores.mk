# The accuracy of the practical cores, by kind of graph.
.PHONY: bench-cores
bench-cores: $(BUILD)/tests/bench/cores
	@$<

$(BUILD)/tests/bench/cores: $(BUILD)/tests/bench/cores.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
