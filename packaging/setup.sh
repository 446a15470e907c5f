# shellcheck shell=bash disable=SC2034,SC2119,SC2120 # the scripts that source it use what it does not
# Sourced by ./run, tests/run and .ci/run, with $root set: installs missing packages, and builds.
# Everything that it prints goes to standard error.

product_packages=(
    build-essential cmake ninja-build pkg-config
    qt6-base-dev libqt6opengl6-dev qt6-qpa-plugins libqt6svg6 libgl1-mesa-dri fonts-dejavu-core
    portaudio19-dev libasound2-plugins libmpv-dev libfftw3-dev
    libavformat-dev libavcodec-dev libavutil-dev libsoxr-dev libmysofa-dev
    libeigen3-dev libhwy-dev libreaderwriterqueue-dev libpugixml-dev nlohmann-json3-dev libpulse-dev
    qt6-connectivity-dev qt6-serialport-dev liblo-dev librtmidi-dev libebur128-dev libswscale-dev
    libjack-jackd2-dev libasound2-dev libltc-dev libxcb1-dev
)
test_packages=(
    librapidcheck-dev libbenchmark-dev libzita-convolver-dev libspatialaudio-dev libopus-dev libnetcdf-dev ambdec
    ffmpeg locales xvfb xdotool openbox pulseaudio pulseaudio-utils dbus-daemon jackd2 ecasound liblo-tools time
)

say() {
    printf 'periphon: %s\n' "$*" >&2
}

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        [[ -f $root/build/build.ninja ]] || say "This is not Debian. The build needs the like of: $*"
        return 0
    fi
    local installed package missing=() as_root=()
    installed=$'\n'$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        [[ $installed == *$'\n'"$package installed"* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "Packages are missing, and so is sudo. As root, run: apt-get install ${missing[*]}"
            return 1
        fi
        as_root=(sudo)
    fi
    say "Installing these Debian packages${as_root:+ through sudo}: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq >&2 || say "The package lists could not all be updated; trying anyway."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Takes any packages wanted beside the product's own.
install_packages() {
    local packages=("${product_packages[@]}" "$@")
    # npm only fetches YouTube's filters, once.
    command -v npm >/dev/null || compgen -G "$root/build/downloads/omnitone-*.tgz" >/dev/null || packages+=(npm ca-certificates)
    install_missing "${packages[@]}"
}

# Takes a preset, then any options for CMake.
configure() {
    (cd "$root" && cmake --preset "$@" --log-level=WARNING >/dev/null)
}

build_product() {
    install_packages
    if [[ ! -f $root/build/build.ninja ]]; then
        say "Building; the first time takes a few minutes."
        configure release
    fi
    if [[ $(ninja -C "$root/build" -n periphon) != *"no work to do"* ]]; then
        ninja -C "$root/build" -j "$(nproc)" periphon >&2
    fi
}
