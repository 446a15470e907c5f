include(${PROJECT_SOURCE_DIR}/cmake/youtube_filters.cmake)
periphon_embed_youtube_filters("${CMAKE_CURRENT_BINARY_DIR}/youtube_filters.inc")

pkg_check_modules(MYSOFA REQUIRED IMPORTED_TARGET libmysofa)
find_file(PERIPHON_KEMAR_FILE MIT_KEMAR_normal_pinna.sofa
    PATHS ${MYSOFA_PREFIX}/share ${CMAKE_SYSTEM_PREFIX_PATH} PATH_SUFFIXES libmysofa share/libmysofa REQUIRED)

pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)
add_executable(periphon-sofa sofa_mysofa.cpp sofa_program.cpp)
target_link_libraries(periphon-sofa PRIVATE periphon_platform PkgConfig::MYSOFA PkgConfig::NETCDF)
set_target_properties(periphon-sofa PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

sources_in(sources .)
list(REMOVE_ITEM sources sofa_program.cpp)
add_library(periphon_hrir STATIC ${sources})
target_include_directories(periphon_hrir PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(periphon_hrir PUBLIC PERIPHON_KEMAR_FILE="${PERIPHON_KEMAR_FILE}")
target_compile_options(periphon_hrir PRIVATE -fno-math-errno $<$<CONFIG:Release>:-O3>)
target_link_libraries(periphon_hrir PUBLIC periphon_engine PRIVATE PkgConfig::MYSOFA PkgConfig::FFMPEG Eigen3::Eigen Qt6::Core)
add_dependencies(periphon_hrir periphon-sofa)
compile_by_folder(periphon_hrir ALONE "sofa_loading") # it brings Qt's macros
