# Builds Latchkey into build/. Each part keeps its own rules in a build.mk beside its source.

BUILD := build
CROSS ?= i686-linux-gnu-
TARGET_CC := $(CROSS)gcc
TARGET_LD := $(CROSS)ld
TARGET_AR := $(CROSS)ar
TARGET_OBJCOPY := $(CROSS)objcopy

WARNINGS := -Wall -Wextra $(if $(WERROR),-Werror)
COMPILER_INCLUDE := $(shell $(TARGET_CC) -print-file-name=include)
TARGET_CFLAGS := -std=gnu11 -march=i686 -g -fno-pie -fno-stack-protector -fcf-protection=none \
	-fno-omit-frame-pointer -fno-asynchronous-unwind-tables -nostdinc -MMD -MP

.PHONY: all
all:

include $(wildcard kernel/build.mk lib/build.mk user/build.mk tests/build.mk tools/build.mk)
