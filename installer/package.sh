#!/usr/bin/env bash
# Installs missing packages, builds, and leaves a Debian package in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
source installer/packages.sh

install_missing "${build_packages[@]}" "${packaging_packages[@]}"
installer/build.sh
umask 022
cpack --config build/CPackConfig.cmake -B build
