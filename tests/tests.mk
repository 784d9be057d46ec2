# Tests, lint, benchmarks and generated files. Included by the Makefile.

.PHONY: test test-sanitized test-threads test-integration run-tests lint format coverage fuzz \
        mutate bench corpus docs check-generated

SEED ?= 1
CHANGES ?= 200
FUZZ_SECONDS ?= 20
FUZZ_CC ?= clang
FUZZ_FLAGS := -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp

objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
GENERATOR_OBJECTS := $(call objects_of,$(filter-out %/main.c,$(wildcard tests/generator/*.c)))
SUPPORT_OBJECTS := $(call objects_of,$(wildcard tests/support/*.c))
SUITES := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*_test.c))

SANITIZE := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
            -DARENA_EXACT

$(BUILD)/generate: $(BUILD)/obj/tests/generator/main.o $(GENERATOR_OBJECTS)
	$(LINK)

$(BUILD)/write_docs: $(BUILD)/obj/tests/tools/write_docs.o $(OBJECTS)
	$(LINK)

$(BUILD)/print_coefficients: $(BUILD)/obj/tests/tools/print_coefficients.o $(OBJECTS)
	$(LINK)

$(BUILD)/replay_fixtures: $(BUILD)/obj/tests/tools/replay_fixtures.o $(OBJECTS)
	$(LINK)

$(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $(SUPPORT_OBJECTS) $(GENERATOR_OBJECTS) $(OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -lcmocka $(if $(findstring memory,$*),-Xlinker --wrap=malloc)

# The suites run side by side. Each prints its results in one piece when it ends.
run-tests: $(PROGRAM) $(SUITES)
	@printf '%s\n' $(SUITES) | IBISLINT="$(abspath $(PROGRAM))" \
	    xargs -n 1 -P "$$(getconf _NPROCESSORS_ONLN)" \
	    sh -c 'results=$$("$$0" 2>&1); status=$$?; printf "%s\n" "$$results"; [ $$status = 0 ]'

test: run-tests ## run the tests, as built and under ASan and UBSan
	$(MAKE) test-sanitized

test-sanitized: $(GENERATED_SOURCES)
	$(MAKE) BUILD=build/sanitized CFLAGS='$(SANITIZE)' run-tests

test-threads: $(GENERATED_SOURCES) ## check the corpus on 8 threads under helgrind
	sh .ci/deps fuzz
	$(MAKE) all
	valgrind -q --tool=helgrind --error-exitcode=9 build/ibislint -j 8 --fail-on never \
	    --format html -o build/threads.html corpus

test-integration: all $(BUILD)/generate $(BUILD)/print_coefficients ## test with pre-commit, validators, ngspice, Chromium and wine
	sh .ci/deps integration
	$(MAKE) release
	/usr/bin/python3 -m pytest -v --tb=short -p no:cacheprovider tests/integration

$(BUILD)/fuzz_%: tests/fuzz/fuzz.c $(OBJECTS)
	$(COMPILE) -DFUZZED_EXTENSION='"$*"' -fsanitize=fuzzer -o $@ $^ $(LIBS_posix)

fuzz: $(GENERATED_SOURCES) ## fuzz each kind of file for FUZZ_SECONDS (needs clang)
	sh .ci/deps fuzz
	$(MAKE) BUILD=build/fuzz CC=$(FUZZ_CC) CFLAGS='$(SANITIZE) $(FUZZ_FLAGS)' \
	    $(addprefix build/fuzz/fuzz_,ibs pkg ebd ami ims emd ems iss s2p dll zip runs csv raw \
	        pin-list limits answers)
	sh tests/fuzz/run.sh build/fuzz $(FUZZ_SECONDS) $(FUZZ_KINDS)

coverage: $(GENERATED_SOURCES) ## measure the lines that the tests run; fails under 90%
	[ ! -d build/coverage ] || find build/coverage -name '*.gcda' -delete
	$(MAKE) BUILD=build/coverage CFLAGS='-O0 --coverage -fprofile-update=atomic' run-tests
	python3 tests/tools/coverage.py build/coverage

mutate: $(GENERATED_SOURCES) ## make CHANGES small changes, drawn by SEED, and list those that no test notices
	python3 -B tests/tools/mutate.py --seed $(SEED) --count $(CHANGES) $(FILES)

bench: all $(BUILD)/generate ## measure speed and memory against md5sum
	sh .ci/deps release bench
	python3 -B tests/bench/bench.py $(BUILD) $(BENCH_FLAGS)

corpus: $(BUILD)/generate ## write the computed files of corpus/ again
	$(BUILD)/generate corpus corpus

rewrite_rest = { sed '/^<!-- The rest is written by/q' docs/$(1) && $(BUILD)/write_docs $(2); } \
               > $(BUILD)/$(1) && mv $(BUILD)/$(1) docs/$(1)

docs: $(BUILD)/write_docs ## write the generated parts of docs/ again
	$(BUILD)/write_docs rules > docs/rules.md
	$(call rewrite_rest,ibischk.md,numbers)
	$(call rewrite_rest,values.md,ranges)

check-generated: $(BUILD)/generate $(BUILD)/write_docs ## fail if those two would change anything
	rm -rf $(BUILD)/before && mkdir $(BUILD)/before && cp -R corpus docs $(BUILD)/before
	$(MAKE) corpus docs
	diff -r $(BUILD)/before/corpus corpus && diff -r $(BUILD)/before/docs docs

TEST_SOURCES := $(wildcard tests/*/*.c)
OUR_CODE := $(ALL_SOURCES) $(TEST_SOURCES) \
            $(wildcard grammar/*.h grammar/*/*.h checker/*/*.h checker/*/*/*.h rules/*.h rules/*/*.h tests/*/*.h)

format: ## lay out the C code
	clang-format -i $(OUR_CODE)

lint: $(GENERATED_SOURCES) ## run the format check, the linters and the compiler's checks
	sh .ci/deps lint
	clang-format --dry-run --Werror $(OUR_CODE)
	$(CC) $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only checker/archive/unpack.c
	$(CC) $(LANGUAGE) -DHAVE_ZLIB $(WARNINGS) -Werror -fsyntax-only $(filter-out %/windows.c,$(ALL_SOURCES)) $(TEST_SOURCES)
	$(WINDOWS_CC) $(LANGUAGE) $(WARNINGS) -Werror -fsyntax-only checker/os/windows.c
	printf '%s\n' $(filter-out %/windows.c,$(ALL_SOURCES)) $(TEST_SOURCES) | \
	    xargs -P "$$(nproc)" -I FILE clang-tidy --quiet FILE -- $(LANGUAGE) -DHAVE_ZLIB -fno-caret-diagnostics
	clang-tidy --quiet checker/os/windows.c -- $(LANGUAGE) -fno-caret-diagnostics --target=x86_64-w64-mingw32
	sh tests/tools/layers.sh
	shellcheck .ci/* checker/cli/completion.bash checker/cli/pre-commit.sh grammar/*.sh tests/*/*.sh
	/usr/bin/python3 -m flake8 --max-line-length 100 tests checker
	/usr/bin/python3 -m mypy --strict --cache-dir build/mypy tests/bench tests/tools tests/fuzz checker/web
	build/npm/node_modules/.bin/eslint --no-eslintrc -c tests/tools/eslintrc.json checker/report/html/report.js \
	    checker/web/*.js tests/integration/*.js
	build/npm/node_modules/.bin/tsc --noEmit --strict --allowJs --target es2021 --lib es2021,dom,dom.iterable \
	    checker/report/html/report.js
	build/npm/node_modules/.bin/tsc --noEmit --strict --allowJs --target es2021 --lib es2021,dom,dom.iterable \
	    checker/web/files.js checker/web/zip.js checker/web/page.js
	build/npm/node_modules/.bin/tsc --noEmit --strict --allowJs --target es2021 --lib es2021,webworker checker/web/worker.js
	build/npm/node_modules/.bin/action-validator action.yml
	for workflow in .github/workflows/*.yml; do build/npm/node_modules/.bin/action-validator $$workflow || exit; done
	@PATH="$$PATH:$$PWD/build/conda/bin"; if command -v actionlint > /dev/null; then actionlint .github/workflows/*.yml; \
	    else echo "actionlint is left out, because neither it nor micromamba is installed."; fi
