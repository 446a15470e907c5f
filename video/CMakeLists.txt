pkg_check_modules(MPV REQUIRED IMPORTED_TARGET mpv)

add_library(periphon_video STATIC
    film.cpp
    flat_view.cpp
    frame_mapping.cpp
    graphics_survey.cpp
    grid_picture.cpp
    heat_colours.cpp
    mpv_stepper.cpp
    mpv_stream.cpp
    replaced_picture.cpp
    sphere_renderer.cpp
    sphere_view.cpp
    sprite.cpp
    viewpoint.cpp
)
set_target_properties(periphon_video PROPERTIES AUTOMOC ON)
qt_add_resources(periphon_video shaders PREFIX / FILES
    shaders/common.glsl shaders/mark.frag shaders/marker.frag shaders/quad.vert shaders/sphere.frag
    shaders/sprite.frag shaders/stretch.frag)
target_link_libraries(periphon_video PUBLIC periphon_engine Qt6::OpenGL PRIVATE Qt6::Concurrent PkgConfig::MPV)
compile_by_folder(periphon_video)
