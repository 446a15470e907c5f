if(LINUX)
    set(system_modules libpulse alsa libpipewire-0.3)
endif()
pkg_check_modules(SIGNAL REQUIRED IMPORTED_TARGET fftw3f libhwy soxr)
pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET fftw3f libhwy soxr portaudio-2.0 pugixml nlohmann_json libebur128
    jack ltc ${system_modules} wavpack zlib)

# It needs no library, so the launcher can use it before any is loaded.
sources_in(sources platform platform/${system})
add_library(periphon_platform STATIC ${sources})
target_include_directories(periphon_platform PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(periphon_platform PUBLIC Threads::Threads PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(periphon_platform PRIVATE PERIPHON_INSTALLED_PARTS="${installed_parts}")

# Rotating and decoding to two ears, with neither Qt nor FFmpeg.
set(binaural decode/ambinaural.cpp decode/binaural_decoder.cpp decode/headphone_eq_band.cpp)
sources_in(sources dsp sphere)
add_library(periphon_signal STATIC ${sources} ${binaural})
target_link_libraries(periphon_signal PUBLIC periphon_platform PRIVATE PkgConfig::SIGNAL Eigen3::Eigen)
target_compile_options(periphon_signal PRIVATE $<$<CONFIG:Release>:-O3>)
compile_by_folder(periphon_signal ALONE "kernels") # Highway has it include itself

# The proof: this program does not link if any part of periphon_signal needs another library.
file(CONFIGURE OUTPUT signal_alone.cpp CONTENT "int main() {}\n")
add_executable(periphon_signal_alone "${CMAKE_CURRENT_BINARY_DIR}/signal_alone.cpp")
target_link_libraries(periphon_signal_alone PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,periphon_signal>")

sources_in(sources base formats formats/iamf formats/info read read/codecs
    probe probe/containers probe/picture probe/sound room decode mix listening measure
    device device/platform device/platform/${system} live live/platform/${system} playback write deliver)
list(REMOVE_ITEM sources ${binaural})
add_library(periphon_engine STATIC ${sources})
target_link_libraries(periphon_engine
    PUBLIC periphon_signal
    PRIVATE PkgConfig::ENGINE PkgConfig::FFMPEG Eigen3::Eigen Qt6::Core)
# The short loops of the signal path gain from the vectoriser's full cost model.
target_compile_options(periphon_engine PRIVATE $<$<CONFIG:Release>:-O3>)
compile_by_folder(periphon_engine
    ALONE "text_file|mesh_lookup" # the first brings Qt's macros; the second is hot
    LIGHTLY "^base/timecode|^formats/(info/|iamf/(descriptor|layers|mix_plan|mp4)|[a-z0-9_]+\\.cpp)|^probe/([a-z_]+\\.cpp|containers/(adm|alt|track)|picture/(picture_w|proj)|sound/(channel|format|track))|^decode/(ambdec|ambix_|headphone_eq|iem_json|speaker_list|speaker_rig)|^write/(mp4_|muxer|spatial|subtitle)|^deliver/(damage|export|extras|iamf_check|iamf_file|label|read_back)")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(periphon_engine PRIVATE -Wno-stringop-overflow) # as false as -Wrestrict
    target_compile_options(periphon_signal PRIVATE -Wno-stringop-overflow)
endif()
