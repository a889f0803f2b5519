# make audit [GAME=prefix] [SEED=n] [EFFORT=n]; test-audit is its short form. See docs/internals/audit.md.
AUDIT := $(BUILD)/tests/audit/audit
AUDIT_SOURCES := $(filter-out tests/audit/test_%,$(wildcard tests/audit/*.c))

.PHONY: audit test-audit
audit:
	@packaging/require build test
	@$(MAKE) --no-print-directory -s $(AUDIT)
	@$(AUDIT) '$(or $(EFFORT),16)' '$(GAME)' '$(or $(SEED),1)'

test-audit: $(AUDIT)
	@$< 1

$(AUDIT): $(AUDIT_SOURCES:%.c=$(BUILD)/%.o) $(OBJECTS) $(SUPPORT)
	$(CC) $(CFLAGS) $(LDFLAGS) $(call wrapped_in,$(wildcard tests/audit/planted*.c)) -o $@ $^ $(TEST_LIBS)
