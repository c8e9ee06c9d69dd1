#!/usr/bin/env bash
# Makes the README's pictures. Given a folder, it also leaves there a picture of every piece on a laptop's screen,
# at single and double scale, in light and dark themes. Run installer/test.sh first.
set -euo pipefail
docs=$(dirname "$(realpath "$0")")
tests=${GLASSHOUSE_BUILD:-$docs/../build}/tests/app_tests

tour() {
    mkdir -p "$1"
    GLASSHOUSE_SCREENSHOTS=$1 "$tests" --gtest_filter='*VisitsEveryPiece*' --gtest_brief=1
}

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
GLASSHOUSE_SCREEN=desk tour "$scratch"
cp "$scratch/room.png" "$docs/room.png"
cp "$scratch/1130-job.png" "$docs/1130.png"
cp "$scratch/packs-wide.png" "$docs/packs.png"

if (($#)); then
    for theme in light dark; do
        for scale in 1 2; do
            GLASSHOUSE_THEME=$theme QT_SCALE_FACTOR=$scale tour "$1/$theme-$scale"
        done
    done
fi
