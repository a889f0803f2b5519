# The node is built from Debian's Go libraries, and downloads nothing.
NODE := $(BUILD)/dpgraph-node
GO_LIBRARIES ?= /usr/share/gocode
GO = GO111MODULE=off GOFLAGS=-tags=libsqlite3 GOPATH='$(GO_LIBRARIES)' \
	CGO_LDFLAGS_ALLOW=-Wl,-z,now LIBRARY_PATH='$(abspath $(BUILD))' go

.PHONY: cluster-node cluster lint-go
cluster-node:
	@packaging/require build cluster
	@$(MAKE) --no-print-directory -s static
	@$(MAKE) --no-print-directory -s $(NODE)

# Go would not notice a new archive, so the old program goes first.
$(NODE): $(wildcard packaging/cluster/*.go packaging/cluster/*.[ch] $(ARCHIVE))
	@echo 'Building $@'
	rm -f $@ && $(GO) build -o $@ ./packaging/cluster

cluster: cluster-node
	@packaging/require python
	@$(PYTHON) -B examples/cluster/failover.py $(NODE)

lint-go:
	@packaging/require build cluster
	@$(MAKE) --no-print-directory -s static
	! gofmt -d packaging/cluster 2>&1 | grep .
	$(GO) vet ./packaging/cluster
