# `make install`, `make uninstall` and `make deb`. docs/building.md describes them.

# These two travel in the environment, so that no character in them means anything to the shell.
PREFIX ?= /usr/local
export PREFIX DESTDIR
INSTALLER = LATCHKEY_BUILD=$(BUILD) PYTHONPATH=tools $(PYTHON) -m install

.PHONY: install uninstall deb
install: ## install the latchkey command (PREFIX=/usr/local, DESTDIR=FOLDER)
	tools/make/packages.sh install
	$(MAKE) all
	$(INSTALLER) install

uninstall: ## remove what `make install` put there (PREFIX, DESTDIR)
	$(INSTALLER) uninstall

deb: ## make build/latchkey_VERSION_all.deb, for Debian and Ubuntu
	tools/make/packages.sh deb
	$(MAKE) all
	$(INSTALLER) deb
