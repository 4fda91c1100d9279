# What `latchkey lab` links a student's file with. It all goes to build/labs/.

LABS := $(BUILD)/labs
GRADER_OBJECTS := $(patsubst %,$(BUILD)/kernel/%.o,$(wildcard tools/labs/grader/*.c))
BRIDGE_SOURCES := $(wildcard tools/labs/bridge/*.c)
BRIDGE_OBJECTS := $(BRIDGE_SOURCES:%=$(BUILD)/kernel/%.o)

.PHONY: labs
all: labs
labs: $(addprefix $(LABS)/,kernel.a stripped.a grader.o link.ld toolchain.json) \
	$(BRIDGE_SOURCES:tools/labs/bridge/%.c=$(LABS)/bridge-%.o)

$(GRADER_OBJECTS) $(BRIDGE_OBJECTS): KERNEL_CFLAGS += -Itools/labs
.SECONDARY: $(BRIDGE_OBJECTS)

$(LABS)/kernel.a: $(KERNEL_OBJECTS)
	@mkdir -p $(@D)
	rm -f $@
	$(TARGET_AR) qc $@ $^

# For grading, which needs the lines of the student's file alone, and links in half the time without the kernel's.
$(LABS)/stripped.a: $(LABS)/kernel.a
	$(TARGET_OBJCOPY) --strip-debug $< $@

$(LABS)/grader.o: $(GRADER_OBJECTS)
	@mkdir -p $(@D)
	$(TARGET_LD) -m elf_i386 -z noexecstack -S -r $^ -o $@

$(LABS)/bridge-%.o: $(BUILD)/kernel/tools/labs/bridge/%.c.o
	@mkdir -p $(@D)
	cp $< $@

$(LABS)/link.ld: link.ld
	@mkdir -p $(@D)
	cp $< $@

# As build/libc/toolchain.json, for code that goes into the kernel.
LAB_COMPILE = $(TARGET_CC) $(patsubst -I%,-I{root}/%,$(filter-out -MMD -MP -Werror,$(KERNEL_CFLAGS)))

$(LABS)/toolchain.json: tools/labs/build.mk kernel/build.mk $(BUILD)/toolchain
	@mkdir -p $(@D)
	printf '{"version": 1,\n "compile": %s,\n "link": %s}\n' '$(call json_list,$(LAB_COMPILE))' \
		'$(call json_list,$(filter-out -T link.ld,$(KERNEL_LINK)))' > $@

-include $(GRADER_OBJECTS:.o=.d) $(BRIDGE_OBJECTS:.o=.d)
