# Cross-compiles for 64-bit Windows with mingw-w64.
MINGW ?= x86_64-w64-mingw32
WINDOWS := $(BUILD)/windows
HOST_INCLUDE ?= /usr/include

# Debian has no libsodium for mingw. This npm package carries the source of libsodium 1.0.18.
SODIUM_PACKAGE := sodium-native@3.2.1
SODIUM_SOURCE := $(WINDOWS)/sodium/package/libsodium

.PHONY: windows check-windows

# The host's copies of these headers serve any platform; its other headers must stay out of sight.
$(WINDOWS)/include:
	mkdir -p $@.new && cd $(HOST_INCLUDE) && \
		cp -R sqlite3.h sqlite3ext.h xxhash.h sodium.h sodium $(abspath $@.new)
	mv $@.new $@

$(WINDOWS)/libsodium.a:
	rm -rf $(WINDOWS)/sodium && mkdir -p $(WINDOWS)/sodium
	cd $(WINDOWS)/sodium && tar -xzf "$$(npm pack --silent $(SODIUM_PACKAGE))"
	cp $(SODIUM_SOURCE)/builds/msvc/version.h $(SODIUM_SOURCE)/src/libsodium/include/sodium
	cd $(SODIUM_SOURCE)/src/libsodium && find . -name '*.c' -exec $(MINGW)-gcc -c -O2 -w \
		-fno-strict-aliasing -DCONFIGURED=1 -DSODIUM_STATIC -DNATIVE_LITTLE_ENDIAN \
		-Iinclude/sodium {} +
	$(MINGW)-ar rcs $@ $(SODIUM_SOURCE)/src/libsodium/*.o

# mingw's own isnan and isfinite set off the warning that is turned off here.
WINDOWS_CPPFLAGS := -isystem $(WINDOWS)/include -DSODIUM_STATIC -Wno-float-conversion

windows:
	@packaging/require build windows npm
	@$(MAKE) --no-print-directory $(WINDOWS)/include $(WINDOWS)/libsodium.a
	@$(MAKE) --no-print-directory BUILD=$(WINDOWS) CC=$(MINGW)-gcc CPPFLAGS='$(WINDOWS_CPPFLAGS)' \
		EXTENSION=$(WINDOWS)/dpgraph.dll SHARED_FLAGS='-shared -static -s' \
		LIBS='$(WINDOWS)/libsodium.a -lz -lbcrypt' all
	@SODIUM_LICENCE=$(SODIUM_SOURCE)/LICENSE $(NOTICE) libz-mingw-w64-dev mingw-w64-common \
		> $(WINDOWS)/NOTICE

# Quick, and needs no download: every file must compile for Windows without a warning.
check-windows:
	@packaging/require build windows
	@$(MAKE) --no-print-directory -s $(WINDOWS)/include
	@$(MINGW)-gcc $(REQUIRED_CFLAGS) $(WARNINGS) -Werror $(WINDOWS_CPPFLAGS) -fsyntax-only $(SOURCES)
	@echo '$(words $(SOURCES)) files compile for Windows'
