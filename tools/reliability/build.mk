# `make fuzz` and `make soak`. docs/reliability.md describes both.

RELIABILITY = LATCHKEY_BUILD=$(BUILD) PYTHONPATH=tools $(PYTHON) -m reliability

.PHONY: fuzz soak
fuzz: ## make a million random system calls (CALLS=N, SEED=N, CPUS=N)
	tools/make/packages.sh run
	$(MAKE) all
	$(RELIABILITY) fuzz --cpus $(CPUS) $(if $(CALLS),--calls $(CALLS)) $(if $(SEED),--seed $(SEED))

soak: ## boot the self-tests and classics 1,000 times under load (BOOTS=N, SEED=N)
	tools/make/packages.sh run
	$(MAKE) all
	$(RELIABILITY) soak $(if $(BOOTS),--boots $(BOOTS)) $(if $(SEED),--seed $(SEED))
