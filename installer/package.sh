#!/usr/bin/env bash
# Installs missing packages, builds, and leaves a Debian package in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
source installer/packages.sh

install_missing "${build_packages[@]}" "${packaging_packages[@]}"
installer/build.sh

# Prints the packages of the libraries that these files are linked to. The tool insists on a debian/control.
linked_packages() (
    mkdir -p build/linked/debian && cd build/linked && touch debian/control
    dpkg-shlibdeps -O "${@/#/../}" 2> >(grep -v 'should already be installed' >&2) | sed 's/^shlibs:Depends=//'
)

depends="$(linked_packages bin/glasshouse bin/glasshouse-cli), qt6-qpa-plugins$(printf ', %s' "${font_packages[@]}")"
[[ $depends == *libqt6serialport6* ]] || depends+=", libqt6serialport6"
# Sound is a module, and the programs run without what it needs.
recommends="libqt6multimedia6, pipewire-pulse | pulseaudio"

umask 022
cpack --config build/CPackConfig.cmake -B build \
    -D "CPACK_DEBIAN_PACKAGE_DEPENDS=$depends" -D "CPACK_DEBIAN_PACKAGE_RECOMMENDS=$recommends"
