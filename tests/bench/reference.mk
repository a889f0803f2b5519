# make bench-reference [EDGES=path/to/edges.txt.gz]
.PHONY: bench-reference
bench-reference: $(BUILD)/tests/bench/reference
	@$(if $(EDGES),DPGRAPH_GRAPHS='$(dir $(EDGES))' $< '$(notdir $(EDGES))',$<)

$(BUILD)/tests/bench/reference: $(BUILD)/tests/bench/reference.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
