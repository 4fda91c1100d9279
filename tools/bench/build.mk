# `make bench`. It is no part of `make test`: speed is compared within one run, and never asserted.

.PHONY: bench
bench: ## compare speed with Linux in the same QEMU (ROUNDS=N, ONLY=linux|faces|crowds|waits, LINUX=PATH)
	tools/make/packages.sh bench
	$(MAKE) all
	LATCHKEY_BUILD=$(BUILD) PYTHONPATH=tools $(PYTHON) -m bench $(if $(ROUNDS),--rounds $(ROUNDS)) \
		$(if $(ONLY),--only $(ONLY)) $(if $(LINUX),--linux '$(LINUX)')
