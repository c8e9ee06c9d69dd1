# The Debian 12 packages that Glasshouse needs, and the steps that the other scripts share.

font_packages=(fonts-texgyre fonts-courier-prime fonts-dejavu-core)
build_packages=(
    g++ cmake ninja-build ccache mold pkg-config
    qt6-base-dev libboost1.81-dev libfmt-dev libtomlplusplus-dev libcli11-dev libsodium-dev
    qt6-serialport-dev qt6-multimedia-dev libzstd-dev zlib1g-dev libbz2-dev
    "${font_packages[@]}"
)
test_packages=(libgtest-dev libgmock-dev librapidcheck-dev libbenchmark-dev hercules zstd telnet picocom gfortran)
packaging_packages=(dpkg-dev file)
lint_packages=(clang-format-16 clang-tidy-16 libclang-rt-16-dev python3)
sanitizer_packages=(clang-16 libclang-rt-16-dev llvm-16)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not a Debian system, so nothing is installed. The build needs the equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update >&2 || echo "The package lists could not be refreshed; trying those at hand." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Configures the release preset if that is still to do, or if any settings are given.
configure() {
    if (($#)) || [[ ! -f build/build.ninja ]]; then
        cmake --preset release --log-level=WARNING "${@:--DGLASSHOUSE_TESTS=OFF}"
    fi
}

# A folder for scratch files, in memory if 4 GB are free there, since the product flushes all that it writes.
fast_scratch() {
    if [[ -w /dev/shm ]] && (($(df --output=avail --block-size=1G /dev/shm | tail -n 1) >= 4)); then
        echo /dev/shm
    else
        echo "${TMPDIR:-/tmp}"
    fi
}
