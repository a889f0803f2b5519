# Refits the network that turns the peeling's levels into core numbers.
ONCE_ROUNDS ?= 24
ONCE_SAMPLER := $(BUILD)/tests/calibrate/once_samples

$(ONCE_SAMPLER): $(ONCE_SAMPLER).o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)

.PHONY: calibrate-once
calibrate-once:
	@packaging/require build test calibrate
	@$(MAKE) --no-print-directory -s $(ONCE_SAMPLER)
	$(ONCE_SAMPLER) $(ONCE_ROUNDS) > $(ONCE_SAMPLER).bin
	$(or $(PYTHON),/usr/bin/python3) tests/calibrate/once_fit.py $(ONCE_SAMPLER).bin \
		ext/cores/once/public/weights.c
	clang-format -i ext/cores/once/public/weights.c
