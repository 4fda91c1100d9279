# `make lint`, and the compile_commands.json that clang-tidy and editors read.

LINT := $(BUILD)/lint
SOURCE_FOLDERS := $(wildcard boot kernel lib user tools tests)
source_find = $(shell find $(SOURCE_FOLDERS) -type f -name '$(1)')
LINT_CHECKS := lint-tidy lint-mypy lint-warnings lint-flake8 lint-format lint-shell

.PHONY: lint format compile_commands.json $(LINT_CHECKS)

lint: ## check C, Python and shell (one at a time: lint-format, -tidy, -warnings, -flake8, -mypy, -shell)
	tools/make/packages.sh lint
	$(MAKE) --keep-going $(LINT_CHECKS)

format: ## lay out all C files with clang-format
	clang-format -i $(call source_find,*.[ch])

compile_commands.json: ## write build/compile_commands.json for editors
	mkdir -p $(BUILD)
	$(PYTHON) tools/make/compile_commands.py $(BUILD)

lint-format:
	clang-format --dry-run --Werror $(call source_find,*.[ch])

lint-warnings:
	$(MAKE) all BUILD=$(LINT) WERROR=1

lint-tidy: compile_commands.json
	sed -n 's/^ *"file": "\(.*\)".*/\1/p' $(BUILD)/compile_commands.json | grep -E '$(or $(ONLY),.)' | \
		xargs -P $(JOBS) -n 8 clang-tidy --quiet -p $(BUILD) --extra-arg=-fno-caret-diagnostics --extra-arg=-nostdlibinc

lint-flake8:
	$(PYTHON) -m flake8 tools tests tools/latchkey

lint-mypy:
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(filter tools/%,$(call source_find,*.py))

lint-shell:
	shellcheck .ci/run $(call source_find,*.sh) $(call source_find,*.bash)
