.PHONY: test-conversion
test-examples: test-conversion
test-conversion: all
	@packaging/require build python networkx
	@$(RUN_AS_USER) tests/files/test_conversion.py
