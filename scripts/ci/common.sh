# shellcheck shell=bash
# The start of every step: it runs in the root of the checkout, and has a scratch folder outside it.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

unset PYTHONDONTWRITEBYTECODE
export CMAKE_GENERATOR=Ninja CTEST_OUTPUT_ON_FAILURE=1
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc)
export CMAKE_BUILD_PARALLEL_LEVEL CTEST_PARALLEL_LEVEL=$CMAKE_BUILD_PARALLEL_LEVEL

# configure NAME FLAG...: a further build, in build/NAME, with warnings as errors.
configure() {
    cmake -S . -B "build/$1" -DTEAVIS_STRICT=ON -DTEAVIS_SHARED=OFF -DTEAVIS_INSTALL=OFF "${@:2}"
}

run_tests() {
    (cd "$1" && ctest --no-tests=error "${@:2}")
}

# prints TEXT COMMAND...
prints() {
    local output
    output=$("${@:2}")
    [[ $output == "$1" ]] || { echo "${*:2} printed '$output', not '$1'" >&2 && return 1; }
}
