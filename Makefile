# Builds Latchkey into build/. Each part keeps its own rules in a build.mk beside its source; `make help` lists the
# targets, from the comments that start with two hashes.

BUILD := build
CPUS ?= 2
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
# Debian's pytest belongs to Debian's Python, which need not be the first on the PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
export LATCHKEY_BUILD := $(abspath $(BUILD))
LATCHKEY := tools/latchkey

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS))$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif
$(V).SILENT:
.DELETE_ON_ERROR:

.PHONY: all kernel run test selftest debug iso clean help
all: kernel ## build the kernel and all programs (V=1 shows the commands)

include tools/make/toolchain.mk
include kernel/build.mk lib/build.mk user/build.mk $(wildcard tests/build.mk tools/build.mk tools/*/build.mk)
include tools/make/lint.mk

kernel: $(BUILD)/multiboot-checked ## build the kernel alone

$(BUILD)/multiboot-checked: $(BUILD)/latchkey.elf tools/make/multiboot_check.sh
	tools/make/multiboot_check.sh $<
	touch $@

# The targets below install what they lack first, so they build in a second make, which sees the new compiler.

run: ## boot, run the three classic problems, then give a shell (CPUS=N)
	tools/make/packages.sh run
	$(MAKE) all </dev/null
	$(LATCHKEY) shell --classics --cpus $(CPUS)

test: ## run all tests (ONLY=EXPRESSION selects as pytest -k does)
	tools/make/packages.sh test
	$(MAKE) all
	env -u MAKEFLAGS -u MAKELEVEL -u ONLY $(PYTHON) -m pytest tests/host -n $(JOBS) $(if $(ONLY),-k '$(ONLY)')

selftest: ## run the kernel's self-tests alone, as TAP (CPUS=N, ONLY=PATTERN, SEED=N)
	tools/make/packages.sh run
	$(MAKE) all
	$(LATCHKEY) selftest --cpus $(CPUS) $(if $(SEED),--seed $(SEED)) $(if $(ONLY),'$(ONLY)')

debug: ## start QEMU and GDB, stopped in the kernel's C entry (PROGRAM=NAME, ARGS=WORDS, CPUS=N)
	tools/make/packages.sh debug
	$(MAKE) all </dev/null
	$(LATCHKEY) debug --kernel $(or $(PROGRAM),prodcons) $(if $(filter file,$(origin CPUS)),,--cpus $(CPUS)) -- $(ARGS)

iso: ## make build/latchkey.iso, which boots through GRUB
	tools/make/packages.sh iso
	$(MAKE) all
	tools/make/iso.sh $(BUILD)

clean: ## remove build/
	rm -rf $(BUILD)

help: ## list the targets
	sed -n 's/^\([a-z][a-z_.-]*\):.* ## /\1 /p' $(filter-out $(BUILD)/%,$(MAKEFILE_LIST)) | \
		while read -r target text; do printf '  make %-22s %s\n' "$$target" "$$text"; done
