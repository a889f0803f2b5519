# Folders with targets of their own keep them in a rules.mk, included at the end.
BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/^.define DPGRAPH_VERSION "\(.*\)"/\1/p' ext/dpgraph.h)

# Replay must give the same bits everywhere, so multiply and add are never fused.
REQUIRED_CFLAGS := -std=c11 -ffp-contract=off -fno-math-errno -fPIC -fvisibility=hidden -Iext
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wvla $(if $(WERROR),-Werror)

# Static where the archive exists, so that the extension runs on a stock system.
static_or_shared = $(or $(filter /%,$(shell $(CC) -print-file-name=lib$(1).a)),-l$(1))
LIBS ?= $(call static_or_shared,sodium) -lz -lm
ifeq ($(shell uname -s),Darwin)
SHARED_FLAGS ?= -dynamiclib -Wl,-exported_symbol,_sqlite3_dpgraph_init
else
SHARED_FLAGS ?= -shared -Wl,--exclude-libs,ALL -Wl,-z,defs
endif

SOURCES := $(sort $(shell find ext -name "*.c"))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
EXTENSION := $(BUILD)/dpgraph.so

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
all: $(EXTENSION)

$(EXTENSION): $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) -o $@ $^ $(LIBS)

$(BUILD)/ext/%.o: ext/%.c
	@mkdir -p $(@D)
	$(CC) $(REQUIRED_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
include tests/rules.mk
include $(wildcard tests/*/rules.mk examples/rules.mk packaging/rules.mk)
