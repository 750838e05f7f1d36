#!/usr/bin/env bash
# check_kernel_symbols.sh NM LIBRARY: lists linkable functions that a kernel set defines outside its
# own namespace, and fails if there are any.
set -euo pipefail
"$1" --print-file-name --defined-only --extern-only "$2" | awk '
  $1 ~ /:kernels\.cpp\.o:/ {
    ++seen
    if ($2 ~ /[TW]/ && $3 !~ /7kernels(6scalar|4avx2|6avx512|4neon)|clang_call_terminate/) { print; ++strays }
  }
  END { exit !seen || strays }'
