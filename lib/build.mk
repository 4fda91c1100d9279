# Builds the programs' C library into build/libc/, and says how a program is compiled and linked.

LIBC := $(BUILD)/libc

# With SSE, arithmetic on doubles gives the results that it gives on x86-64.
# -mforce-drap keeps the locals of main at a fixed distance from ebp, which is how reports find their names.
PROGRAM_MACHINE := -msse2 -mfpmath=sse -D_REENTRANT -D__linux__ -D__unix__ -D__latchkey__ \
	$(if $(filter 1,$(LLVM)),,-mforce-drap)
# With DWARF 5, addr2line 2.40 takes the lines of a function in a header for lines of the .c file.
PROGRAM_MACHINE += -gdwarf-4
PROGRAM_CFLAGS := $(TARGET_CFLAGS) $(PROGRAM_MACHINE) -Ilib/libc/include -isystem $(COMPILER_INCLUDE)
PROGRAM_LDFLAGS := -m elf_i386 -static --gc-sections -z noexecstack -z max-page-size=4096
PROGRAM_LINK_DEPS := $(LIBC)/program.ld $(LIBC)/names.ld $(LIBC)/libc.a $(LIBC)/libgcc.a

# $(call program_link,OUTPUT,OBJECTS)
program_link = $(TARGET_LD) $(PROGRAM_LDFLAGS) -o $(1) $(2) -T $(PROGRAM_LINK_DEPS)

LIBC_SOURCES := lib/base/string.c $(wildcard lib/libc/*/*.c lib/libc/*/*.S)
LIBC_OBJECTS := $(patsubst lib/%,$(LIBC)/objects/%.o,$(LIBC_SOURCES))
LIBC_HEADERS := $(wildcard lib/libc/include/*.h lib/libc/include/*/*.h)

# No SSE outside math/: the FPU is switched lazily, and a thread that only locks and copies should never pay for it.
LIBC_CFLAGS := $(TARGET_CFLAGS) $(WARNINGS) -O2 -pipe -ffreestanding -ffunction-sections -fdata-sections -D_GNU_SOURCE \
	-Ilib -Ilib/libc/include -isystem $(COMPILER_INCLUDE)
$(LIBC)/objects/libc/math/%: LIBC_CFLAGS += -msse2 -mfpmath=sse -fno-math-errno
# These calls are for stepping through on the way into the kernel.
$(LIBC)/objects/libc/thread/latchkey.c.o: LIBC_CFLAGS += -O0
# The build is quicker for this: -O1 where speed matters little, and only lines and names to debug the plain C parts.
$(addprefix $(LIBC)/objects/libc/,math/math.c.o stdio/% string/% system/% time/%): LIBC_CFLAGS += -O1
$(addprefix $(LIBC)/objects/libc/,math/% stdio/% stdlib/% string/% system/% time/%): LIBC_CFLAGS += -g1

$(LIBC)/objects/%.o: lib/%
	@mkdir -p $(@D)
	$(TARGET_CC) $(LIBC_CFLAGS) -c $< -o $@

# The folders are prerequisites so that the object of a deleted source leaves the archive.
$(LIBC)/plain.a: $(LIBC_OBJECTS) $(sort $(dir $(LIBC_SOURCES)))
	@rm -f $@
	$(TARGET_AR) qcs $@ $(LIBC_OBJECTS)

# names.awk explains how these two keep the library out of the program's namespace.
$(LIBC)/names.ld: $(LIBC)/plain.a lib/libc/names.awk $(LIBC_HEADERS)
	$(CROSS)nm -g --defined-only $< | awk -v renames=$(LIBC)/renames -f lib/libc/names.awk \
		$(LIBC_HEADERS) - > $@

$(LIBC)/libc.a: $(LIBC)/plain.a $(LIBC)/names.ld
	$(TARGET_OBJCOPY) --redefine-syms=$(LIBC)/renames $< $@

$(LIBC)/libgcc.a:
	@mkdir -p $(@D)
	ln -sf "$$($(TARGET_CC) -print-libgcc-file-name)" $@

$(LIBC)/program.ld: lib/libc/program.ld
	@mkdir -p $(@D)
	cp $< $@

$(LIBC)/include: lib/libc/stand_ins.txt
	rm -rf $@
	grep '^[a-z]' $< | while read -r name others; do \
		mkdir -p $@/$$(dirname $$name) && printf '#include <%s>\n' $$others > $@/$$name; done

# What the `latchkey` command needs for a user's file. It replaces {root} with the folder that holds lib/, and {libc}
# with the folder of this file, then runs: compile... -c FILE -o OBJECT, and: link... -o OUTPUT OBJECTS libraries...
# With a section for each function, a course's file of wrappers links though some that go unused need what we lack.
json_list = [$(subst " ","$(json_comma) ",$(patsubst %,"%",$(filter-out $(RELATIVE_SOURCES),$(1))))]
json_comma := ,
USER_COMPILE := $(TARGET_CC) $(filter-out -std=% -MMD -MP,$(TARGET_CFLAGS)) $(PROGRAM_MACHINE) -ffunction-sections \
	-isystem {root}/lib/libc/include -isystem {libc}/include -isystem $(COMPILER_INCLUDE)

$(LIBC)/toolchain.json: lib/build.mk Makefile
	@mkdir -p $(@D)
	@printf '{"version": 1,\n "compile": %s,\n "link": %s,\n "libraries": %s}\n' \
		'$(call json_list,$(USER_COMPILE))' '$(call json_list,$(TARGET_LD) $(PROGRAM_LDFLAGS))' \
		'$(call json_list,-T $(patsubst $(LIBC)/%,{libc}/%,$(PROGRAM_LINK_DEPS)))' > $@

.PHONY: libc
all: libc
libc: $(PROGRAM_LINK_DEPS) $(LIBC)/include $(LIBC)/toolchain.json

-include $(LIBC_OBJECTS:.o=.d)
include lib/libc/watch/build.mk
