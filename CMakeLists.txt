cmake_minimum_required(VERSION 3.25)
project(Periphon VERSION 0.3.0 DESCRIPTION "Monitor for 360 video with ambisonic sound" LANGUAGES CXX)

option(PERIPHON_TESTS "Build the tests and benchmarks" OFF)
option(PERIPHON_WERROR "Treat compiler warnings as errors" OFF)
option(PERIPHON_UNITY "Compile the sources of a folder together" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # CMake 3.28 and later would read every source twice
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF) # or nothing with Qt in it is compiled until the engine has been linked

add_compile_options(-fPIC) # for programs too, as Qt wants, so that they can share precompiled headers
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict) # GCC 12 raises it falsely on "text" + std::string
endif()
if(PERIPHON_WERROR)
    add_compile_options(-Werror)
endif()

# Each platform/ folder has its bodies in a subfolder of this name. Only Linux has them so far.
string(TOLOWER "${CMAKE_SYSTEM_NAME}" system)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGL Network Bluetooth SerialPort)
if(LINUX)
    find_package(Qt6 REQUIRED COMPONENTS DBus)
endif()
if(NOT TARGET Qt6::GuiPrivate) # a package of its own from Qt 6.10
    set(QT_NO_PRIVATE_MODULE_WARNING ON)
    find_package(Qt6 REQUIRED COMPONENTS GuiPrivate)
endif()
pkg_check_modules(FFMPEG REQUIRED IMPORTED_TARGET libavformat libavcodec libavutil libswscale)

include(cmake/quick_build.cmake)
include(cmake/sources.cmake)

# Parsing these takes most of the time of most files.
set(STANDARD_HEADERS <algorithm> <array> <chrono> <cmath> <complex> <filesystem> <functional> <map> <memory> <mutex>
    <optional> <span> <string> <thread> <vector>)

include(GNUInstallDirs)
file(RELATIVE_PATH installed_parts "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/periphon")

add_subdirectory(engine)
add_subdirectory(hrir)
add_subdirectory(video)
add_subdirectory(tracker)
add_subdirectory(app)
add_subdirectory(packaging)

if(PERIPHON_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
