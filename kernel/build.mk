# The kernel, with its self-tests. It is linked twice: the first link gives the function names for backtraces.

KERNEL_SOURCES := $(wildcard boot/*.S kernel/*.c kernel/*/*.c kernel/*/*.S kernel/*/*/*.c lib/base/*.c \
	tests/kernel/*.c tests/kernel/*.S)
KERNEL_OBJECTS := $(KERNEL_SOURCES:%=$(BUILD)/kernel/%.o)

# No x87 or SSE: those registers belong to programs. No tail calls: they would drop frames from backtraces.
KERNEL_CFLAGS = $(TARGET_CFLAGS) $(WARNINGS) -ffreestanding -isystem $(COMPILER_INCLUDE) -Ikernel -Ilib \
	-mno-sse -mno-mmx -msoft-float -fno-strict-aliasing -fno-delete-null-pointer-checks -fno-optimize-sibling-calls
# With its usual tracking, GCC 12 loses sight of most arguments on i386, and GDB shows them as optimized out.
KERNEL_CFLAGS += $(if $(filter 1,$(LLVM)),,-fno-var-tracking-assignments)
KERNEL_OPTIMIZE = -O2

# The sleeping primitives are for stepping through, line by line and with every local in view.
$(patsubst %,$(BUILD)/kernel/kernel/sync/%.c.o,sleeplock semaphore condvar rwlock inheritlock): KERNEL_OPTIMIZE = -O0

# Where speed matters little, this compiles in two thirds of the time.
$(addprefix $(BUILD)/kernel/,kernel/fs/% kernel/syscall/file% tests/%): KERNEL_OPTIMIZE = -Og

KERNEL_LINK = $(TARGET_LD) -m elf_i386 -T link.ld -z max-page-size=4096 -z noexecstack
TARGET_NM ?= $(CROSS)nm

all: $(BUILD)/latchkey.elf

$(BUILD)/kernel/%.o: %
	@mkdir -p $(@D)
	$(TARGET_CC) $(KERNEL_CFLAGS) $(KERNEL_OPTIMIZE) -c $< -o $@

$(BUILD)/kernel/symbols.o: $(KERNEL_OBJECTS) link.ld
	$(KERNEL_LINK) -S $(KERNEL_OBJECTS) -o $(@D)/nameless.elf
	{ echo '.section .symbols, "a"'; \
	  $(TARGET_NM) -n $(@D)/nameless.elf | sed -n 's/^\([0-9a-f]*\) [tT] \([A-Za-z0-9_]*\).*/.long 0x\1; .asciz "\2"/p'; \
	  echo '.long -1'; } > $(@D)/symbols.s
	$(TARGET_CC) -c $(@D)/symbols.s -o $@

$(BUILD)/latchkey.elf: $(KERNEL_OBJECTS) $(BUILD)/kernel/symbols.o
	$(KERNEL_LINK) $^ -o $@

-include $(KERNEL_OBJECTS:.o=.d)
