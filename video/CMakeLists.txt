pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy)
if(LINUX)
    set(egl egl)
    set(glx glx)
endif()
pkg_check_modules(MPV REQUIRED IMPORTED_TARGET mpv ${egl})
pkg_check_modules(OPENXR REQUIRED IMPORTED_TARGET openxr ${glx})

# What needs no display, no OpenGL and no libmpv, so that commands can link it alone.
sources_in(sources picture flat)
add_library(periphon_views STATIC ${sources})
target_link_libraries(periphon_views PUBLIC periphon_engine Qt6::Gui PRIVATE PkgConfig::FFMPEG PkgConfig::HIGHWAY)
target_compile_options(periphon_views PRIVATE $<$<CONFIG:Release>:-O3>)
compile_by_folder(periphon_views ALONE "kernels") # Highway has it include itself

sources_in(sources platform platform/${system} film view headset headset/platform/${system})
add_library(periphon_video STATIC ${sources})
set_target_properties(periphon_video PROPERTIES AUTOMOC ON)
qt_add_resources(periphon_video shaders PREFIX / FILES
    shaders/common.glsl shaders/filter.glsl shaders/mark.frag shaders/marker.frag shaders/mesh.glsl
    shaders/quad.vert shaders/sphere.frag shaders/sprite.frag shaders/tone.glsl)
target_link_libraries(periphon_video PUBLIC periphon_views Qt6::OpenGL PRIVATE Qt6::GuiPrivate PkgConfig::MPV PkgConfig::OPENXR)
compile_by_folder(periphon_video ALONE "xr_platform" LIGHTLY "^headset/")
