# Chooses the compiler and binutils for i386, and the flags that kernel and programs share.
#
#   CROSS=PREFIX  a GNU toolchain; empty for the host's gcc with -m32
#   LLVM=1        clang and lld
#
# With neither, the choice of the last build stands, or else the first toolchain that is installed.

installed = $(firstword $(foreach tool,$(1),$(if $(shell command -v $(tool) 2>/dev/null),$(tool))))
remembered = $(shell sed -n 's/^$(1)=//p' $(BUILD)/toolchain 2>/dev/null)

ifeq ($(origin CROSS)$(origin LLVM),undefinedundefined)
  ifeq ($(call remembered,CHOSEN),1)
    CHOSEN := 1
    CROSS := $(call remembered,BINUTILS)
    LLVM := $(call remembered,LLVM)
  endif
else
  CHOSEN := 1
endif

ifeq ($(origin CROSS)$(filter 1,$(LLVM)),undefined)
  CROSS := $(patsubst %gcc,%,$(call installed,i686-elf-gcc i686-linux-gnu-gcc i386-elf-gcc))
endif

ifeq ($(LLVM),1)
  CROSS ?= $(patsubst %objcopy,%,$(call installed,i686-elf-objcopy i686-linux-gnu-objcopy objcopy llvm-objcopy))
  TARGET_CC := clang --target=i686-linux-gnu
  TARGET_LD := ld.lld
else
  TARGET_CC := $(if $(CROSS),$(CROSS)gcc,gcc -m32)
  TARGET_LD := $(if $(CROSS),$(CROSS)ld,ld -m elf_i386)
endif
TARGET_AR := $(CROSS)ar
TARGET_OBJCOPY := $(CROSS)objcopy

# A newer compiler's new warning must not stop a student's build, so only WERROR=1 makes it an error.
WARNINGS := -Wall -Wextra $(if $(filter 1,$(LLVM)),-Wno-missing-field-initializers) $(if $(filter 1,$(WERROR)),-Werror)
COMPILER_INCLUDE := $(shell $(TARGET_CC) -print-file-name=include 2>/dev/null)
# Given DWARF 5, addr2line 2.40 puts the lines of a header in the file that includes it.
# Debug information names sources from the top of the tree, so the products work wherever they are installed.
RELATIVE_SOURCES := "-fdebug-prefix-map=$$PWD=."
TARGET_CFLAGS := -std=gnu11 -march=i686 $(RELATIVE_SOURCES) -g -gdwarf-4 -fno-pie -fno-stack-protector -fcf-protection=none \
	-fno-omit-frame-pointer -fno-asynchronous-unwind-tables -nostdinc -MMD -MP

HOST_LIBGCC_32 = $(findstring /32/,$(shell gcc -m32 -print-libgcc-file-name 2>/dev/null))
ifneq ($(filter-out run test selftest bench fuzz soak debug iso install uninstall deb lint clean help,$(or $(MAKECMDGOALS),all)),)
  ifeq ($(if $(CROSS)$(filter 1,$(LLVM)),$(COMPILER_INCLUDE),$(HOST_LIBGCC_32)),)
    $(error `$(TARGET_CC)` cannot build for i386. On Debian or Ubuntu, `make run` installs gcc-i686-linux-gnu; elsewhere \
      install i686-elf-gcc, or name a toolchain with CROSS=PREFIX)
  endif
endif

# Records the choice for later builds and for the `latchkey` command. When it changes, every object is out of date.
TOOLCHAIN := CHOSEN=$(CHOSEN) LLVM=$(LLVM) BINUTILS=$(CROSS) INCLUDE=$(COMPILER_INCLUDE)
ifneq ($(TOOLCHAIN),$(strip $(shell cat $(BUILD)/toolchain 2>/dev/null)))
.PHONY: $(BUILD)/toolchain
endif
$(BUILD)/toolchain:
	mkdir -p $(@D)
	printf '%s\n' $(TOOLCHAIN) > $@

all kernel $(BUILD)/libc/toolchain.json: $(BUILD)/toolchain tools/make/toolchain.mk
$(patsubst %.d,%.o,$(shell find $(BUILD) -name '*.d' 2>/dev/null)): $(BUILD)/toolchain tools/make/toolchain.mk
