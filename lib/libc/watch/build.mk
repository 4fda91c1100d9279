# What a watched program needs beyond a plain one. The wrappers are in libc.a, where no plain program refers to them.

WATCH_CFLAGS := -fsanitize=thread --param=tsan-distinguish-volatile=1 --param=tsan-instrument-func-entry-exit=0 \
	-U__SANITIZE_THREAD__ -Wno-tsan -fno-builtin -fno-optimize-sibling-calls -fno-omit-frame-pointer

# The same as names.ld, except that a name stands for __watched_NAME if there is such a function.
$(LIBC)/watched-names.ld: $(LIBC)/libc.a $(LIBC)/names.ld
	$(CROSS)nm -g --defined-only $< | awk 'FILENAME == "-" { defined[$$3] = 1; next } \
		{ split($$0, part, "\""); if (("__watched_" part[2]) in defined) sub(/__libc_/, "__watched_"); print }' \
		- $(LIBC)/names.ld > $@

WATCH_WRAPS := $(addprefix --wrap=,__libc_heap_allocate realloc free \
	__atomic_load __atomic_store __atomic_exchange __atomic_compare_exchange)
WATCH_LINK_DEPS := $(patsubst %/names.ld,%/watched-names.ld,$(PROGRAM_LINK_DEPS))

# `compile` is added to toolchain.json's, after the user's flags; `libraries` takes the place of its own.
$(LIBC)/watch.json: lib/libc/watch/build.mk lib/build.mk $(LIBC)/prelude.h
	@printf '{"version": 1,\n "compile": %s,\n "libraries": %s}\n' \
		'$(call json_list,$(WATCH_CFLAGS) -include {libc}/prelude.h)' \
		'$(call json_list,$(WATCH_WRAPS) -T $(patsubst $(LIBC)/%,{libc}/%,$(WATCH_LINK_DEPS)))' > $@

$(LIBC)/prelude.h: lib/libc/watch/prelude.h
	@mkdir -p $(@D)
	cp $< $@

libc: $(LIBC)/watched-names.ld $(LIBC)/watch.json
