# The accuracy of the practical densest set and matching.
.PHONY: bench-answers
bench-answers: $(BUILD)/tests/bench/answers
	@$<

$(BUILD)/tests/bench/answers: $(BUILD)/tests/bench/answers.o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)
