.PHONY: densest-floor
densest-floor: $(BUILD)/tests/bench/densest_floor
	@$<

$(BUILD)/tests/bench/densest_floor: $(BUILD)/tests/bench/densest_floor.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
