# Refits the model that turns the ladder's levels into core numbers.
CALIBRATION_ROUNDS ?= 40
SAMPLER := $(BUILD)/tests/calibrate/samples

$(SAMPLER): $(SAMPLER).o $(SUPPORT) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $(OBJECTS) $(SUPPORT) $(TEST_LIBS)

.PHONY: calibrate
calibrate:
	@packaging/require build test calibrate
	@$(MAKE) --no-print-directory -s $(SAMPLER)
	$(SAMPLER) $(CALIBRATION_ROUNDS) > $(SAMPLER).bin
	$(or $(PYTHON),/usr/bin/python3) tests/calibrate/fit.py $(SAMPLER).bin ext/cores/practical/public/model.c
	clang-format -i ext/cores/practical/public/model.c
	@$(MAKE) --no-print-directory calibrate-once

-include tests/calibrate/once.mk
