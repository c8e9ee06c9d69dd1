#!/usr/bin/env bash
# Installs missing packages, builds, and runs every test. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "$0")/.."
source installer/packages.sh

install_missing "${build_packages[@]}" "${test_packages[@]}"
configure -DGLASSHOUSE_TESTS=ON
cmake --build --preset release --target all tests
TMPDIR=$(fast_scratch) ctest --preset release --parallel "$(nproc)" "$@"
