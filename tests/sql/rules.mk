.PHONY: test-sql
test-sql: $(EXTENSION)
	@tests/sql/run $(EXTENSION) tests/sql/*.sql
