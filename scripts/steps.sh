# Shared by .ci/run and scripts/check-release, which define a function step_NAME for each step.

scripts/need-packages make ccache
# Several steps, and runs after the first, compile the same sources with the same flags.
export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
export CMAKE_FLAGS=-DVORAZ_WERROR=ON CMAKE_GENERATOR=Ninja

# run_steps NAME...: a failure does not stop the later steps, so one run shows all that is wrong.
run_steps() {
  local name start result summary="" status=0
  for name; do
    declare -F "step_$name" >/dev/null || { echo "The steps are: ${steps[*]}" >&2 && exit 2; }
  done
  for name; do
    printf '\n==== %s (at %d s)\n' "$name" "$SECONDS"
    start=$SECONDS
    # As the condition of an `if`, the step would run on past its own failures.
    set +e
    (set -e; "step_$name")
    (($? == 0)) && result=ok || result=FAILED status=1
    set -e
    summary+=$(printf '\n%-16s %-6s %5d s' "$name" $result $((SECONDS - start)))
  done
  printf '\n==== Summary, after %d s%s\n' "$SECONDS" "$summary"
  return $status
}
