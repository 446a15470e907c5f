# shellcheck shell=bash disable=SC2034,SC2119,SC2120 # the scripts that source it use what it does not
# Sourced by ./run, tests/run and .ci/run, with $root set: installs missing packages, and builds.
# Everything that it prints goes to standard error.

# shellcheck source=packaging/packages.sh
source "$root/packaging/packages.sh"

say() {
    printf 'periphon: %s\n' "$*" >&2
}

has_apt() {
    command -v apt-get >/dev/null && [[ -s /var/lib/dpkg/status ]]
}

# Takes relations such as 'a | b (>= 2)', and prints those that no installed package meets.
unmet() {
    local -A versions=()
    local name version state relation choice choices form='([^ ]+)( \(([<=>]+) ([^)]+)\))?'
    while read -r state name version; do
        [[ $state != installed ]] || versions[$name]=$version
    done < <(dpkg-query -W -f '${db:Status-Status} ${Package} ${Version}\n')
    for relation; do
        IFS='|' read -ra choices <<<"$relation"
        for choice in "${choices[@]}"; do
            [[ $choice =~ $form ]]
            version=${versions[${BASH_REMATCH[1]}]:-}
            if [[ -n $version ]] && { [[ -z ${BASH_REMATCH[2]} ]] ||
                dpkg --compare-versions "$version" "${BASH_REMATCH[3]}" "${BASH_REMATCH[4]}"; }; then
                continue 2
            fi
        done
        echo "$relation"
    done
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

update_package_lists() {
    [[ -z ${lists_are_fresh:-} ]] || return 0
    lists_are_fresh=yes
    as_root apt-get update -qq >&2 || say "The package lists could not all be updated; trying anyway."
}

install_missing() {
    local missing list
    mapfile -t missing < <(unmet "$@")
    ((${#missing[@]})) || return 0
    list=$(printf '%s, ' "${missing[@]}")
    list=${list%, }
    if ((EUID != 0)) && ! command -v sudo >/dev/null; then
        say "Packages are missing, and so is sudo. As root, run: apt-get satisfy --no-install-recommends '$list'"
        return 1
    fi
    say "Installing these packages$( ((EUID == 0)) || echo ' through sudo'): $list"
    update_package_lists
    if ! as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get satisfy -y -qq --no-install-recommends --no-remove "$list" >&2; then
        say "The packages could not be installed; apt gave the cause above. Periphon never lets it remove any of yours."
        return 1
    fi
}

# Takes a folder, then packages. Their files go under the folder, and their archives into it.
unpack_packages() {
    local folder=$1 archive
    shift
    rm -rf "$folder"
    mkdir -p "$folder"
    if ! (cd "$folder" && apt-get download -qq "$@" 2>/dev/null); then
        update_package_lists
        (cd "$folder" && apt-get download -qq "$@" >&2) || return 1
    fi
    for archive in "$folder"/*.deb; do
        dpkg-deb --extract "$archive" "$folder"
    done
}

name_other_packages() {
    [[ ! -f $root/build/build.ninja ]] || return 0
    if command -v dnf >/dev/null; then
        say "Periphon is untried on this system. It needs: sudo dnf install ${fedora_packages[*]}"
    elif command -v pacman >/dev/null; then
        say "Periphon is untried on this system. It needs: sudo pacman -S --needed ${arch_packages[*]}"
    else
        say "Periphon is untried on this system. It needs the like of Debian's ${product_packages[*]%% *}"
        return 0
    fi
    say "It also needs the headers of moodycamel's readerwriterqueue; see docs/installing.md."
}

# Takes any packages wanted beside the product's own.
install_packages() {
    if has_apt; then
        install_missing "${product_packages[@]}" "$@"
    else
        name_other_packages
    fi
}

# The simulated desk runs these servers from build/desk. Only the libraries that they need are installed.
unpack_desk_servers() {
    local folder=${1:-$root/build/desk} needs archive
    if [[ -f $folder/needs ]]; then
        mapfile -t needs <"$folder/needs"
        # A library that has been upgraded since needs newer servers, and pw-jack holds the folder's name.
        [[ -n $(unmet "${needs[@]}") ]] || ! grep -qF "$folder/" "$folder/usr/bin/pw-jack" || return 0
    fi
    unpack_packages "$folder" "${desk_servers[@]}"
    mapfile -t needs < <(for archive in "$folder"/*.deb; do dpkg-deb --field "$archive" Depends; done |
        sed 's/, /\n/g' | grep '^lib' | sort -u)
    install_missing "${needs[@]}"
    local script
    script=$(<"$folder/usr/bin/pw-jack")
    printf '%s\n' "${script//\'\/usr\//\'"$folder"/usr/}" >"$folder/usr/bin/pw-jack"
    printf '%s\n' "${needs[@]}" >"$folder/needs"
}

install_test_packages() {
    install_packages "${test_packages[@]}" "$@"
    ! has_apt || unpack_desk_servers
}

# The build fetches YouTube's filters from npm's registry. Installing npm would bring hundreds of packages, so
# where it is absent the registry's address comes from the user's .npmrc, or from inside Debian's package.
find_npm_registry() {
    if command -v npm >/dev/null || [[ -n ${npm_config_registry:-} ]] ||
        compgen -G "$root/build/downloads/omnitone-*.tgz" >/dev/null; then
        return 0
    fi
    local folder=$root/build/downloads/npm
    npm_config_registry=$(sed -nE 's/^registry *= *([^[:space:]]+).*/\1/p' ~/.npmrc 2>/dev/null || true)
    if [[ -z $npm_config_registry ]] && has_apt && unpack_packages "$folder" npm; then
        npm_config_registry=$(find "$folder" -name default-opts.js -exec sed -nE "s/^ *registry: '(.*)'.*/\1/p" {} +)
    fi
    rm -rf "$folder"
    export npm_config_registry=${npm_config_registry%%$'\n'*}
}

# Takes a preset, then any options for CMake.
configure() {
    find_npm_registry
    (cd "$root" && cmake --preset "$@" --log-level=WARNING >/dev/null)
}

build_product() {
    install_packages
    if [[ ! -f $root/build/build.ninja ]]; then
        say "Building; the first time takes two to three minutes on two cores."
        configure release
    fi
    if [[ $(ninja -C "$root/build" -n periphon) != *"no work to do"* ]]; then
        ninja -C "$root/build" -j "$(nproc)" periphon >&2
    fi
}
