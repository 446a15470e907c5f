# shellcheck shell=bash disable=SC2154 # tests/tally sets $root and $build
# The reasons for which a test may skip, each with the condition under which that is expected.

has_private_shm() {
    unshare --mount mount -t tmpfs tmpfs /dev/shm
}

is_expected() {
    case $1 in
    *'The real test files are not here'*)
        [[ -z $(ls -A "${PERIPHON_DATA-$root/../shared/data}") ]] ;;
    *'This build has no YouTube head'*) # the build could not fetch it
        ! compgen -G "$root/build/downloads/omnitone-*.tgz" ;;
    *'This FFmpeg does not know IAMF'*) # FFmpeg 7 has libavformat 61
        (($("${PERIPHON_NEW_FFMPEG:-ffmpeg}" -version | awk '$1 == "libavformat" { print int($2) }') < 61)) ;;
    *'The package ambdec is not installed'*) # where there is apt, tests/run installs it
        ! command -v apt-get ;;
    *'Monado is not installed'*)
        ! command -v monado-service || ! { unshare --net true || unshare --net --map-current-user true; } ;;
    *'There is no graphics card'*) # the tests' X server has Mesa's software OpenGL, unless another vendor is named
        [[ ${__GLX_VENDOR_LIBRARY_NAME:-mesa} == mesa ]] ;;
    *'Root can write to every folder'*)
        ((EUID == 0)) ;;
    *'Only root can give a thread real-time priority'*)
        ((EUID != 0)) ;;
    *"Other programs share JACK's database"*)
        ! has_private_shm ;;
    *'JACK has been used here'*) # a desktop's PipeWire is a JACK server too
        ! has_private_shm || [[ -S ${XDG_RUNTIME_DIR:-}/pipewire-0 ]] ;;
    *'A sanitizer has an allocator of its own'*)
        grep -q '^CMAKE_CXX_FLAGS:.*-fsanitize=' "$build/CMakeCache.txt" ;;
    *)
        false ;;
    esac
}
