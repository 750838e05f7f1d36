# Short cuts around CMake. Each target first installs the Debian packages that it lacks.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
export CMAKE_GENERATOR ?= Ninja
export CMAKE_BUILD_PARALLEL_LEVEL = $(JOBS)
export VORAZ_BINARY = $(abspath $(BUILD))/bin/voraz

BUILD_PACKAGES = g++ cmake ninja-build libisal-dev libcli11-dev libfmt-dev nlohmann-json3-dev \
                 libpugixml-dev libutf8proc-dev
TEST_PACKAGES = libgtest-dev librapidcheck-dev zlib1g-dev python3-dev python3-venv git pkg-config \
                dpkg-dev file graphviz libdeflate-tools strace tabix xz-utils zstd zsh fish
BENCH_PACKAGES = libzstd-dev zstd pigz isal time libboost-graph-dev liblemon-dev
CLANG_PACKAGES = clang libclang-rt-dev llvm

.PHONY: all demo test test-build bench bench-build lint sanitize fuzz clean
.NOTPARALLEL:

all:
	@scripts/need-packages $(BUILD_PACKAGES)
	@cmake -S . -B $(BUILD) -DBUILD_TESTING=OFF $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build $(BUILD)

demo: all
	@scripts/demo "$(VORAZ_BINARY)" "$$FILE"

test-build:
	@scripts/need-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	scripts/python-env
	cmake -S . -B $(BUILD) -DBUILD_TESTING=ON $(CMAKE_FLAGS) --log-level=WARNING
	cmake --build $(BUILD)

test: test-build
	ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --no-tests=error
	.venv/bin/pytest -q -rs tests/cli tests/docs
	tests/install/run $(BUILD)
	scripts/test-python

bench-build:
	@scripts/need-packages $(BENCH_PACKAGES)
	@$(MAKE) --no-print-directory test-build CMAKE_FLAGS="$(CMAKE_FLAGS) -DVORAZ_BENCHMARKS=ON"

bench: bench-build
	bench/run $(BUILD)

lint: bench-build
	@scripts/need-packages clang-format clang-tidy g++-aarch64-linux-gnu $(CLANG_PACKAGES)
	scripts/lint $(BUILD)

sanitize: test-build
	@scripts/need-packages $(CLANG_PACKAGES)
	scripts/sanitize

fuzz: sanitize
	fuzz/run build-asan -max_total_time=$(or $(SECONDS),300)

clean:
	rm -rf build build-* dist .venv
