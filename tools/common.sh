# shellcheck shell=bash disable=SC2034
# Shared by the scripts that build and check packages.
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
wheelhouse=$checkout/wheelhouse
version=$(sed -n 's/^__version__ = "\(.*\)"/\1/p' "$checkout/src/lotlab/__init__.py")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset PYTHONPATH

declare -A CONDA_PLATFORMS=(
    [manylinux_2_17_x86_64]=linux-64
    [manylinux_2_17_aarch64]=linux-aarch64
    [win_amd64]=win-64
    [macosx_11_0_x86_64]=osx-64
    [macosx_11_0_arm64]=osx-arm64
)

# Runs a command, and shows its output only if it fails.
quietly() {
    "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2 && return 1; }
}

wheel_for() {
    echo "$wheelhouse/lotlab-$version-cp311-abi3-$1.whl"
}

# Prints the folder of Python 3.11 for a wheel platform, and fetches it the first time.
python_for() {
    local home=$checkout/build/pythons/$1
    local system=${CONDA_PLATFORMS[$1]:?expected one of ${!CONDA_PLATFORMS[*]}}
    [[ -d $home/include ]] || quietly micromamba create -y -p "$home" -c conda-forge \
        --platform "$system" python=3.11 || return
    echo "$home"
}
