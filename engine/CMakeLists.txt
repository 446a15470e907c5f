pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET fftw3f libhwy soxr portaudio-2.0 pugixml libpulse nlohmann_json libebur128
    jack alsa ltc libpipewire-0.3 wavpack zlib)

# It needs no library, so the launcher can use it before any is loaded.
add_library(periphon_servers STATIC platform/linux/pipewire_jack.cpp)
target_include_directories(periphon_servers PUBLIC ${PROJECT_SOURCE_DIR})

sources_in(sources platform platform/linux base dsp sphere formats formats/iamf formats/info read read/codecs
    probe probe/containers probe/picture probe/sound room decode mix listening measure device live playback write deliver)
list(REMOVE_ITEM sources platform/linux/pipewire_jack.cpp)
add_library(periphon_engine STATIC ${sources})
target_include_directories(periphon_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(periphon_engine
    PUBLIC periphon_servers Threads::Threads
    PRIVATE PkgConfig::ENGINE PkgConfig::FFMPEG Eigen3::Eigen Qt6::Core ${CMAKE_DL_LIBS})
target_compile_definitions(periphon_engine PRIVATE PERIPHON_INSTALLED_PARTS="${installed_parts}")
# The short loops of the signal path gain from the vectoriser's full cost model.
target_compile_options(periphon_engine PRIVATE $<$<CONFIG:Release>:-O3>)
compile_by_folder(periphon_engine
    ALONE "kernels|text_file|mesh_lookup" # Highway has the first include itself; the second brings Qt's macros; the third is hot
    LIGHTLY "^base/timecode|^formats/(info/|iamf/(descriptor|layers|mix_plan|mp4)|[a-z0-9_]+\\.cpp)|^probe/([a-z_]+\\.cpp|containers/(adm|alt|track)|picture/(picture_w|proj)|sound/(channel|format|track))|^decode/(ambdec|ambix_|headphone_eq|iem_json|speaker_list|speaker_rig)|^write/(mp4_|muxer|spatial|subtitle)|^deliver/(damage|export|extras|iamf_check|iamf_file|label|read_back)")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(periphon_engine PRIVATE -Wno-stringop-overflow) # as false as -Wrestrict
endif()
