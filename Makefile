# Short cuts around CMake. Each target first installs the Debian packages that it lacks.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
export CMAKE_GENERATOR ?= Ninja
export CMAKE_BUILD_PARALLEL_LEVEL = $(JOBS)
export VORAZ_BINARY = $(abspath $(BUILD))/bin/voraz

BUILD_PACKAGES = g++ cmake ninja-build libisal-dev libfmt-dev nlohmann-json3-dev \
                 libpugixml-dev libutf8proc-dev
TEST_PACKAGES = libgtest-dev librapidcheck-dev zlib1g-dev python3-dev python3-venv git pkg-config \
                dpkg-dev file graphviz libdeflate-tools strace tabix xz-utils zstd pigz zsh fish
BENCH_PACKAGES = libzstd-dev zstd pigz isal time libboost-graph-dev liblemon-dev
export LLVM_VERSION ?= 22
SANITIZER_PACKAGES = clang-$(LLVM_VERSION) libclang-rt-$(LLVM_VERSION)-dev llvm-$(LLVM_VERSION)
LINT_PACKAGES = $(SANITIZER_PACKAGES) clang-format clang-tidy-$(LLVM_VERSION) g++-aarch64-linux-gnu

.PHONY: all demo test test-tools test-build test-torch bench bench-build lint sanitize \
        sanitize-threads fuzz check-release clean
.NOTPARALLEL:

all:
	@scripts/need-packages $(BUILD_PACKAGES)
	@cmake -S . -B $(BUILD) -DBUILD_TESTING=OFF $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build $(BUILD)

demo: all
	@scripts/demo "$(VORAZ_BINARY)" "$$FILE"

test-tools:
	@scripts/need-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@scripts/python-env

test-build: test-tools
	cmake -S . -B $(BUILD) -DBUILD_TESTING=ON $(CMAKE_FLAGS) --log-level=WARNING
	cmake --build $(BUILD)

test: test-build
	@scripts/together "ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --no-tests=error" \
	  ".venv/bin/pytest -q -rs tests/cli tests/docs" "tests/install/run $(BUILD) && scripts/test-python"

test-torch: all
	scripts/test-torch

bench-build:
	@scripts/need-packages $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory test-build CMAKE_FLAGS="$(CMAKE_FLAGS) -DVORAZ_BENCHMARKS=ON"

# STEPS="codec:text,bf16 command" runs only those.
bench: bench-build
	bench/run $(BUILD) $(STEPS)

lint: test-tools
	@scripts/need-packages $(BENCH_PACKAGES) $(LINT_PACKAGES)
	cmake -S . -B build-lint -DVORAZ_BENCHMARKS=ON -DVORAZ_WERROR=ON --log-level=WARNING
	scripts/lint build-lint

sanitize: test-tools
	@scripts/need-packages $(SANITIZER_PACKAGES)
	scripts/sanitize memory

sanitize-threads: test-tools
	@scripts/need-packages $(SANITIZER_PACKAGES)
	scripts/sanitize threads

fuzz: test-tools
	@scripts/need-packages $(SANITIZER_PACKAGES)
	scripts/sanitize fuzzers
	fuzz/run build-fuzz -max_total_time=$(or $(SECONDS),300)

# STEPS="aarch64 threads" runs only those.
check-release:
	scripts/check-release $(STEPS)

clean:
	rm -rf build build-* dist .venv
