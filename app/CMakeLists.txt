if(LINUX)
    pkg_check_modules(XCB REQUIRED IMPORTED_TARGET xcb)
    include(../cmake/idle_inhibit.cmake)
    set(desktop_libraries PkgConfig::XCB idle_inhibit)
endif()

# It is drawn and synthesised as it plays, so it is the one part of app/ that is fully optimised.
sources_in(sources demo)
add_library(periphon_demo STATIC ${sources})
compile_by_folder(periphon_demo)
target_link_libraries(periphon_demo PUBLIC periphon_views)

# What the commands need. It must link neither widgets nor OpenGL nor libmpv.
set(also_for_commands features/review/marker_export.cpp features/review/note_export.cpp features/review/note_text.cpp
    platform/${system}/display.cpp platform/${system}/terminal.cpp features/tracking/tracker_settings.cpp session/settings.cpp session/settings.h)
sources_in(sources . project programme delivery cli cli/commands)
list(APPEND sources ${also_for_commands})
add_library(periphon_commands STATIC ${sources})
set_target_properties(periphon_commands PROPERTIES AUTOMOC ON)
target_precompile_headers(periphon_commands PRIVATE ${STANDARD_HEADERS} <future> <QDir> <QJsonObject> <QPainter> <QSettings> <QTimer>)
target_compile_options(periphon_commands PRIVATE ${PERIPHON_LIGHT_OPTIMISATION})
compile_by_folder(periphon_commands AS_ONE_FOLDER "^(features|session|platform)")
target_compile_definitions(periphon_commands PUBLIC PERIPHON_VERSION="${PROJECT_VERSION}")
target_link_libraries(periphon_commands PUBLIC periphon_demo periphon_hrir periphon_tracker)

# The window, and the two commands that need its libraries.
sources_in(sources platform platform/${system} session widgets shell features/* window window/* cli/window)
list(REMOVE_ITEM sources ${also_for_commands})
add_library(periphon_app STATIC ${sources})
set_target_properties(periphon_app PROPERTIES AUTOMOC ON)
target_precompile_headers(periphon_app PRIVATE ${STANDARD_HEADERS} <future> <QFuture> <QJsonObject> <QMenu> <QPainter> <QSettings>
    <QTimer> <QUndoStack> <QThreadPool> <QFutureWatcher> <QMainWindow> <QMessageBox> <QListWidget> <QComboBox> <QPushButton> <QFormLayout> <QLabel>)
target_compile_options(periphon_app PRIVATE ${PERIPHON_LIGHT_OPTIMISATION})
compile_by_folder(periphon_app AS_ONE_FOLDER "^features")
file(GLOB icons CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" icons/*.svg)
qt_add_resources(periphon_app look PREFIX / FILES ${icons} widgets/theme.qss)
file(GLOB pages CONFIGURE_DEPENDS ../docs/*.md ../docs/images/*.jpg)
qt_add_resources(periphon_app manual_pages PREFIX /manual BASE .. FILES ../README.md ../CHANGELOG.md ../CONTRIBUTING.md ${pages})
target_link_libraries(periphon_app PUBLIC periphon_commands periphon_video Qt6::Widgets
    PRIVATE $<$<PLATFORM_ID:Linux>:Qt6::DBus> Qt6::Network ${desktop_libraries})

add_executable(periphon launch/platform/${system}/launcher.cpp)
target_include_directories(periphon SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})
target_link_libraries(periphon PRIVATE periphon_platform ${CMAKE_DL_LIBS})
set_target_properties(periphon PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}" BUILD_RPATH "${PROJECT_BINARY_DIR}")

function(add_part name library)
    set(exports "${CMAKE_CURRENT_SOURCE_DIR}/launch/platform/${system}/exports.map")
    add_library(periphon-${name} MODULE launch/${name}_part.cpp)
    target_link_libraries(periphon-${name} PRIVATE ${library})
    target_link_options(periphon-${name} PRIVATE LINKER:--as-needed LINKER:--version-script=${exports})
    if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize") # Clang leaves a sanitiser's symbols to the program
        target_link_options(periphon-${name} PRIVATE LINKER:--no-undefined)
    endif()
    set_target_properties(periphon-${name} PROPERTIES PREFIX "" LINK_DEPENDS "${exports}"
        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
    add_dependencies(periphon periphon-${name})
endfunction()
add_part(commands periphon_commands)
add_part(window periphon_app)
