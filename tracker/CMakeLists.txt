pkg_check_modules(TRACKER REQUIRED IMPORTED_TARGET liblo rtmidi)

sources_in(sources . links motion platform platform/${system} protocols)
add_library(periphon_tracker STATIC ${sources})
set_target_properties(periphon_tracker PROPERTIES AUTOMOC ON)
target_link_libraries(periphon_tracker
    PUBLIC periphon_engine Qt6::Core
    PRIVATE Qt6::Network Qt6::Bluetooth Qt6::SerialPort $<$<PLATFORM_ID:Linux>:Qt6::DBus> PkgConfig::TRACKER Eigen3::Eigen)
compile_by_folder(periphon_tracker LIGHTLY "^links/|^platform/|^[a-z_]+\\.cpp")
