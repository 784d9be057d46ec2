# ibislint. `make help` lists the targets; tests/tests.mk has those for developers.

VERSION := $(shell sed -n 's/^\#define IBISLINT_VERSION "\(.*\)"/\1/p' checker/report/report.h)

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2
WINDOWS_CC ?= x86_64-w64-mingw32-gcc
SYSTEM ?= posix

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# Without zlib the program still builds, and says why it cannot open a zip. It is looked for when
# first needed, so that `make deps all` finds what it has just installed. ZLIB= turns it off.
ZLIB = $(eval ZLIB := $(shell mkdir -p $(BUILD) && echo 'int main(void) { return !zlibVersion(); }' | \
    $(CC) $(CPPFLAGS) -include zlib.h -x c - $(LDFLAGS) -o $(BUILD)/zlib.exe -lz 2> /dev/null && echo -lz))$(ZLIB)
LIBS_posix = -lm -pthread $(ZLIB)
LIBS_windows = -lshell32 $(ZLIB)
LIBS_web := --js-library checker/web/library.js -sMODULARIZE -sEXPORT_NAME=createProgram \
            -sENVIRONMENT=worker -sINVOKE_RUN=0 -sALLOW_MEMORY_GROWTH -sFORCE_FILESYSTEM \
            -sEXPORTED_RUNTIME_METHODS=FS,callMain -sDYNAMIC_EXECUTION=0 -sASSERTIONS=0 -O1 -Wl,--strip-all
EXE_windows := .exe
EXE_web := .js
PROGRAM := $(BUILD)/ibislint$(EXE_$(SYSTEM))

# A source archive ships the generated code, and then needs neither re2c nor Bison.
GENERATED := $(if $(wildcard generated),generated,build/generated)
GENERATED_SOURCES := $(addprefix $(GENERATED)/,ibis.tab.c ibis.lex.c ami.tab.c ami.lex.c sheet.lex.c assets.c)
GENERATED_HEADERS := $(GENERATED)/ibis.tab.h $(GENERATED)/ami.tab.h

ALL_SOURCES := $(wildcard grammar/*.c grammar/*/*.c checker/*/*.c checker/*/*/*.c rules/*.c rules/*/*.c)
SOURCES_posix := checker/os/posix.c checker/archive/unpack.c
SOURCES_windows := checker/os/windows.c checker/archive/unpack.c
SOURCES_web := checker/os/posix.c checker/web/unpack.c
SOURCES := $(filter-out checker/cli/main.c $(SOURCES_windows) $(SOURCES_web),$(ALL_SOURCES)) \
           $(SOURCES_$(SYSTEM))
OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(SOURCES) $(GENERATED_SOURCES))

# `make V=1` shows the commands instead of one short line for each file.
SAY = $(if $(filter 1,$(V))$(findstring s,$(firstword -$(MAKEFLAGS))),,@printf '  %-5s %s\n' $(1) $(2);)

# Without contraction, a*b+c rounds alike on every processor, and so findings are the same.
# With 64-bit offsets, a 32-bit build can see large files and folders.
LANGUAGE := -std=c11 -ffp-contract=off -D_FILE_OFFSET_BITS=64 -I. -I$(GENERATED)
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS)
LINK = $(call SAY,LINK,$@)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS_$(SYSTEM))

.PHONY: FORCE all help deps demo static windows web release install uninstall dist clean
# make's own rules would write grammar/ami.c from grammar/ami.y.
MAKEFLAGS += --no-builtin-rules
.SUFFIXES:
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM) ## build build/ibislint

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' Makefile tests/tests.mk | expand -t 20

deps: ## install what building and `make test` need, if it is missing
	@sh .ci/deps compile test

# In `make -j deps test`, nothing may start before the tools are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

demo: $(PROGRAM) build/demo.ibs ## check a model that has a few typical faults
	$(PROGRAM) --fail-on never build/demo.ibs

build/demo.ibs: corpus/faulty/demo.ibs
	@mkdir -p $(@D)
	@sed 's/ *| expect:.*//' $< > $@

$(PROGRAM): $(BUILD)/obj/checker/cli/main.o $(OBJECTS)
	$(LINK)

# This file changes when zlib comes or goes, and the one object that cares is then built again.
$(BUILD)/zlib.found: FORCE | $(BUILD)/. $(AFTER_DEPS)
	@echo '$(ZLIB)' | cmp -s - $@ || echo '$(ZLIB)' > $@
$(BUILD)/.:
	@mkdir -p $@
$(BUILD)/obj/checker/archive/unpack.o: $(BUILD)/zlib.found
$(BUILD)/obj/checker/archive/unpack.o: LANGUAGE += $(if $(ZLIB),-DHAVE_ZLIB)

# The page is one file that people send by mail. Code that takes little of the time is built small.
SMALL_web := rules checker/cli checker/archive checker/os checker/engine checker/release checker/datasheet checker/readers checker/golden
$(foreach folder,$(SMALL_$(SYSTEM)),$(eval $(BUILD)/obj/$(folder)/%.o: override CFLAGS += -Os))

$(BUILD)/obj/$(GENERATED)/%.o: override WARNINGS :=
$(BUILD)/obj/%.o: %.c | $(GENERATED_HEADERS) $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(COMPILE) $(WARNINGS) -MMD -MP -c -o $@ $<

build/generated/%.tab.c build/generated/%.tab.h: grammar/%.y | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(call SAY,BISON,$<)bison=$$(BISON='$(BISON)' sh grammar/find_bison.sh) && \
	    "$$bison" -Wall -Werror --no-lines --defines=build/generated/$*.tab.h -o build/generated/$*.tab.c $<

build/generated/%.lex.c: grammar/%.re | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(call SAY,RE2C,$<)re2c -W -Werror --no-generation-date --no-version -o $@ $<

build/generated/assets.c: checker/report/html/report.css checker/report/html/report.js
	@mkdir -p $(@D)
	$(call SAY,EMBED,$@)for file in $^; do \
	    echo "const char report_$${file##*.}[] = {"; \
	    od -An -v -td1 "$$file" | sed 's/[0-9][0-9]*/&,/g'; \
	    echo '0};'; \
	done > $@

static: $(GENERATED_SOURCES) ## build build/static/ibislint, which needs no shared library
	$(MAKE) BUILD=build/static LDFLAGS='-static -s' all

# mingw-w64's isnan() and isfinite() trip -Wfloat-conversion.
windows: $(GENERATED_SOURCES) ## cross-build build/windows/ibislint.exe with mingw-w64
	$(MAKE) BUILD=build/windows SYSTEM=windows CC=$(WINDOWS_CC) LDFLAGS='-static -s' \
	    CPPFLAGS='-D__USE_MINGW_ANSI_STDIO -D_WIN32_WINNT=0x0601' \
	    WARNINGS='$(WARNINGS) -Wno-float-conversion' all

# Debian's Emscripten finds its own modules only through NODE_PATH, and its optimiser for
# JavaScript fails, which is why the link is at -O1.
web: $(GENERATED_SOURCES) build/demo.ibs ## build build/web/ibislint.html, which runs in a browser
	sh .ci/deps web
	rm -f build/web/ibislint.js
	NODE_PATH=/usr/share/nodejs $(MAKE) BUILD=build/web SYSTEM=web CC=emcc all
	python3 checker/web/assemble.py build/web $(VERSION) build/demo.ibs

release: ## write the source archive, the bundles and the page to build/release/
	sh .ci/deps compile windows release
	$(MAKE) static windows web dist
	$(MAKE) BUILD=build/debian LDFLAGS='-s -Wl,-z,relro,-z,now' all
	sh .ci/release $(VERSION)

INSTALLED_PROGRAM = $(DESTDIR)$(PREFIX)/bin/ibislint
INSTALLED_MANUAL = $(DESTDIR)$(PREFIX)/share/man/man1/ibislint.1
INSTALLED_COMPLETION = $(DESTDIR)$(PREFIX)/share/bash-completion/completions/ibislint
INSTALLED_ZSH_COMPLETION = $(DESTDIR)$(PREFIX)/share/zsh/site-functions/_ibislint

install: $(PROGRAM) ## install the program, its man page and completions (PREFIX, DESTDIR)
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/share/man/man1" \
	    "$(DESTDIR)$(PREFIX)/share/bash-completion/completions" \
	    "$(DESTDIR)$(PREFIX)/share/zsh/site-functions"
	install -m 755 $(PROGRAM) "$(INSTALLED_PROGRAM)"
	install -m 644 docs/ibislint.1 "$(INSTALLED_MANUAL)"
	install -m 644 checker/cli/completion.bash "$(INSTALLED_COMPLETION)"
	install -m 644 checker/cli/completion.zsh "$(INSTALLED_ZSH_COMPLETION)"

uninstall: ## remove what `make install` put there
	rm -f "$(INSTALLED_PROGRAM)" "$(INSTALLED_MANUAL)" "$(INSTALLED_COMPLETION)" \
	    "$(INSTALLED_ZSH_COMPLETION)"

DIST := ibislint-$(VERSION)

dist: $(GENERATED_SOURCES) ## write a source archive that builds with only a C compiler and make
	rm -rf build/dist
	mkdir -p build/dist/$(DIST)/generated
	cp -R Makefile README.md CONTRIBUTING.md action.yml .ci .github .clang-format .clang-tidy .pre-commit-hooks.yaml \
	    grammar checker rules tests corpus docs build/dist/$(DIST)
	cp $(GENERATED_SOURCES) $(GENERATED_HEADERS) build/dist/$(DIST)/generated
	tar -C build/dist --exclude __pycache__ -czf build/$(DIST).tar.gz $(DIST)

clean: ## remove all that was built
	rm -rf build

include tests/tests.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
