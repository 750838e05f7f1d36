# shellcheck shell=bash
# Shared by the scripts in this folder.

here=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
root=$(realpath "$here/../..")
work=$(mktemp -d)
samples=$work/samples
trap 'rm -rf "$work"' EXIT
unset VORAZ_ISA

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# make_samples VORAZ: fills $samples with inputs, and with what VORAZ makes of each: by default, as
# gzip, and at the fast level, which has kernels of its own.
make_samples() {
  "$root/scripts/need-packages" python3
  mkdir "$samples"
  python3 "$here/write_samples.py" "$samples"
  for sample in "$samples"/*.raw; do
    for option in format=vrz format=gzip fast; do
      "$1" compress --quiet --$option --output "$sample.$option" "$sample"
    done
  done
}

# expect_same_bytes COMMAND...: this voraz writes those same files, and restores them.
# BusyBox's shell runs it too.
expect_same_bytes() {
  for sample in "$samples"/*.raw; do
    for option in format=vrz format=gzip fast; do
      "$@" compress --quiet --stdout --$option "$sample" | cmp - "$sample.$option" ||
        fail "$*: wrote other bytes for $sample with --$option"
      "$@" decompress --quiet --stdout "$sample.$option" | cmp - "$sample" ||
        fail "$*: did not restore $sample.$option"
    done
  done
}

# expect_kernels SET COMMAND...: this voraz picks that kernel set.
expect_kernels() {
  local version
  version=$("${@:2}" --version)
  [[ $version == *"($1 kernels)" ]] || fail "${*:2}: expected the $1 kernels, got: $version"
}

# expect_tests_ran SET LOG: GoogleTest ran that kernel set's tests, and skipped none.
expect_tests_ran() {
  grep -q "OK \] Sets/.*/$1 " "$2" || fail "No test of the $1 kernels ran."
  ! grep "SKIPPED \] Sets/.*/$1\b" "$2" || fail "Tests of the $1 kernels were skipped."
}
