#!/usr/bin/env bash
# Installs missing packages, builds, and runs every benchmark, or those named: `benchmark.sh crje soak`.
set -euo pipefail
cd "$(dirname "$0")/.."
source installer/packages.sh

install_missing "${build_packages[@]}" "${test_packages[@]}"
configure -DGLASSHOUSE_TESTS=ON
programs=("${@/%/_benchmark}")
if ((${#programs[@]} == 0)); then
    for source in tests/benchmarks/*_benchmark.cpp; do
        programs+=("$(basename "$source" .cpp)")
    done
fi
cmake --build --preset release --target all "${programs[@]}"

failed=()
for program in "${programs[@]}"; do
    printf '\n== %s\n' "$program"
    # Google Benchmark reports a failed run in its table, and still exits with 0.
    "build/tests/$program" 2>&1 | tee "build/$program.txt" && ! grep -q 'ERROR OCCURRED' "build/$program.txt" ||
        failed+=("$program")
done
if ((${#failed[@]})); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
