# Builds the built-in programs: one from each user/NAME.c and user/lessons/NAME.c, and the shell from its folder.

USER_SOURCES := $(wildcard user/*.c user/lessons/*.c user/shell/*.c)
PROGRAM_NAMES := $(basename $(notdir $(filter-out user/shell/%,$(USER_SOURCES)))) shell
PROGRAMS := $(addprefix $(BUILD)/programs/,$(PROGRAM_NAMES))
MODULES := $(addprefix $(BUILD)/modules/,$(PROGRAM_NAMES))
USER_OBJECTS := $(USER_SOURCES:%.c=$(BUILD)/%.o)

# Without optimization each line does what it says, in GDB and in the lessons on races.
$(USER_OBJECTS): $(BUILD)/%.o: %.c | $(BUILD)/user/lessons $(BUILD)/user/shell
	$(TARGET_CC) $(PROGRAM_CFLAGS) $(WARNINGS) -O0 -pipe -c $< -o $@

$(BUILD)/programs/shell: $(filter $(BUILD)/user/shell/%,$(USER_OBJECTS))
$(foreach object,$(filter-out $(BUILD)/user/shell/%,$(USER_OBJECTS)), \
	$(eval $(BUILD)/programs/$(basename $(notdir $(object))): $(object)))

$(PROGRAMS): $(PROGRAM_LINK_DEPS) | $(BUILD)/programs
	$(call program_link,$@,$(filter %.o,$^))

$(MODULES): $(BUILD)/modules/%: $(BUILD)/programs/% | $(BUILD)/modules
	$(TARGET_OBJCOPY) --strip-debug $< $@

$(BUILD)/user/lessons $(BUILD)/user/shell $(BUILD)/programs $(BUILD)/modules:
	@mkdir -p $@

.PHONY: programs
all: programs
programs: $(MODULES)

-include $(USER_OBJECTS:.o=.d)

.PHONY: experiments
experiments: all ## run the three experiments, and write their plots to build/experiments/
	$(LATCHKEY) experiments $(BUILD)/experiments
