pkg_check_modules(XCB REQUIRED IMPORTED_TARGET xcb)
include(../cmake/idle_inhibit.cmake)

# It is drawn and synthesised as it plays, so it is the one part of app/ that is fully optimised.
add_library(periphon_demo STATIC
    demo/demo_picture.cpp
    demo/demo_sound.cpp
    demo/instruments.cpp
    demo/landscape.cpp
    demo/props.cpp
    demo/score.cpp
)
compile_by_folder(periphon_demo)
target_link_libraries(periphon_demo PUBLIC periphon_views)

# What the commands need. It must link neither widgets nor OpenGL nor libmpv.
add_library(periphon_commands STATIC
    cli/arguments.cpp
    cli/check_command.cpp
    cli/command_line.cpp
    cli/console.cpp
    cli/console_posix.cpp
    cli/convert_command.cpp
    cli/devices_command.cpp
    cli/display.cpp
    cli/export_command.cpp
    cli/filters_command.cpp
    cli/flat_command.cpp
    cli/fuse_command.cpp
    cli/info_command.cpp
    cli/locate_command.cpp
    cli/loudness_command.cpp
    cli/master_command.cpp
    cli/mix_options.cpp
    cli/notes_command.cpp
    cli/pan_command.cpp
    cli/render_command.cpp
    cli/shared_options.cpp
    cli/sound_writing.cpp
    cli/track_command.cpp
    cli/tracker_options.cpp
    features/review/marker_export.cpp
    features/review/note_export.cpp
    features/review/note_text.cpp
    notices.cpp
    programme/deck_sound.cpp
    programme/decoder_choice.cpp
    programme/delivering.cpp
    programme/dropped_files.cpp
    programme/file_memory.cpp
    programme/findings.cpp
    programme/loading.cpp
    programme/programme.cpp
    programme/programme_probing.cpp
    programme/project_warnings.cpp
    programme/renders.cpp
    programme/resuming.cpp
    programme/time_stamps.cpp
    programme/views.cpp
    project/changes.cpp
    project/choice_text.cpp
    project/document.cpp
    project/json_reader.cpp
    project/new_cut.cpp
    project/project_migration.cpp
    project/project_reading.cpp
    project/project_store.cpp
    project/project_writing.cpp
    project/saving.cpp
    project/stall_rescue.cpp
    project/typed_time.cpp
    project/work_folder.cpp
    session/daw_choice.cpp
    session/settings.cpp
)
set_target_properties(periphon_commands PROPERTIES AUTOMOC ON)
target_precompile_headers(periphon_commands PRIVATE ${STANDARD_HEADERS} <future> <QDir> <QJsonObject> <QPainter> <QSettings> <QTimer>)
target_compile_options(periphon_commands PRIVATE ${PERIPHON_LIGHT_OPTIMISATION})
compile_by_folder(periphon_commands AS_ONE_FOLDER "^(features|session)")
target_compile_definitions(periphon_commands PUBLIC PERIPHON_VERSION="${PROJECT_VERSION}")
target_link_libraries(periphon_commands PUBLIC periphon_demo periphon_hrir periphon_tracker Qt6::Concurrent ${CMAKE_DL_LIBS})

# The window, and the two commands that need its libraries.
add_library(periphon_app STATIC
    cli/all_commands.cpp
    cli/doctor_command.cpp
    cli/play_command.cpp
    cli/station_options.cpp
    features/audition/audition_feature.cpp
    features/audition/audition_panel.cpp
    features/audition/comparing.cpp
    features/audition/daw.cpp
    features/audition/daw_rows.cpp
    features/deliver/advice.cpp
    features/deliver/check_panel.cpp
    features/deliver/convert_dialog.cpp
    features/deliver/deliver_feature.cpp
    features/deliver/delivery_choices.h
    features/deliver/export_dialog.cpp
    features/doctor/diagnosis.cpp
    features/doctor/doctor_dialog.cpp
    features/doctor/examination.cpp
    features/doctor/graphics_checks.cpp
    features/doctor/sound_checks.cpp
    features/doctor/system_checks.cpp
    features/headset/headset_feature.cpp
    features/headset/timeline_sign.cpp
    features/headset/viewing.cpp
    features/meters/meter_panel.cpp
    features/meters/meters_feature.cpp
    features/meters/radar_overlay.cpp
    features/meters/radar_rows.cpp
    features/mix/limiter_panel.cpp
    features/mix/mix_feature.cpp
    features/mix/turner_panel.cpp
    features/monitor/decoder_menus.cpp
    features/monitor/decoder_panel.cpp
    features/monitor/decoding.cpp
    features/monitor/emphasis_controls.cpp
    features/monitor/monitor_feature.cpp
    features/monitor/output_control.cpp
    features/monitor/output_menus.cpp
    features/monitor/response_plot.cpp
    features/monitor/speaker_map.cpp
    features/monitor/speaker_table.cpp
    features/review/note_list.cpp
    features/review/notes_panel.cpp
    features/review/pin_overlay.cpp
    features/review/review_dialogs.cpp
    features/review/review_feature.cpp
    features/review/reviewing.cpp
    features/show/idle_inhibitor.cpp
    features/show/playlist.cpp
    features/show/remote_control.cpp
    features/show/screen_awake_linux.cpp
    features/show/show.cpp
    features/show/show_changes.cpp
    features/show/show_feature.cpp
    features/show/show_file.cpp
    features/show/show_panel.cpp
    features/show/show_setup.cpp
    features/show/stillness.cpp
    features/stems/fader_card.cpp
    features/stems/key_strip.cpp
    features/stems/puck_overlay.cpp
    features/stems/room_panel.cpp
    features/stems/soloing.cpp
    features/stems/stem_editor.cpp
    features/stems/stem_panel.cpp
    features/stems/stems_feature.cpp
    features/tracking/calibration_dialog.cpp
    features/tracking/head_mesh.cpp
    features/tracking/head_view.cpp
    features/tracking/tracker_panel.cpp
    features/tracking/tracking.cpp
    features/tracking/tracking_feature.cpp
    session/announcing.cpp
    session/bookmarking.cpp
    session/clock_text.cpp
    session/disk_watch.cpp
    session/gaze.cpp
    session/inbox.cpp
    session/loader.cpp
    session/loader_opening.cpp
    session/looping.cpp
    session/metering.cpp
    session/playhead.cpp
    session/poster.cpp
    session/realtime_request_linux.cpp
    session/session.cpp
    session/thumbnails.cpp
    shell/column.h
    shell/panel.h
    shell/mix_question.cpp
    shell/panels.cpp
    shell/seek_bar.cpp
    shell/shell.cpp
    shell/writing_dialog.cpp
    widgets/actions.cpp
    widgets/job_box.cpp
    widgets/notice_bar.cpp
    widgets/number_row.cpp
    widgets/peak_bars.cpp
    widgets/theme.cpp
    widgets/time_box.cpp
    window/closing.cpp
    window/command_palette.cpp
    window/compass.cpp
    window/edit_menu.cpp
    window/empty_state.cpp
    window/features.cpp
    window/file_menu.cpp
    window/format_menus.cpp
    window/help_menu.cpp
    window/keyboard_focus.cpp
    window/kiosk_window.cpp
    window/main_window.cpp
    window/manual.cpp
    window/new_cut_dialog.cpp
    window/offset_dialog.cpp
    window/picture_area.cpp
    window/playback_menu.cpp
    window/project_actions.cpp
    window/sound_file_actions.cpp
    window/statistics_overlay.cpp
    window/status_line.cpp
    window/timecode_dialog.cpp
    window/timeline_preview.cpp
    window/transport_bar.cpp
    window/view_menu.cpp
    window/workspace_switch.cpp
)
set_target_properties(periphon_app PROPERTIES AUTOMOC ON)
target_precompile_headers(periphon_app PRIVATE ${STANDARD_HEADERS} <future> <QFuture> <QJsonObject> <QMenu> <QPainter> <QSettings>
    <QTimer> <QUndoStack> <QThreadPool> <QFutureWatcher> <QMainWindow> <QMessageBox> <QListWidget> <QComboBox> <QPushButton> <QFormLayout> <QLabel>)
target_compile_options(periphon_app PRIVATE ${PERIPHON_LIGHT_OPTIMISATION})
compile_by_folder(periphon_app AS_ONE_FOLDER "^features")
file(GLOB icons CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" icons/*.svg)
qt_add_resources(periphon_app look PREFIX / FILES ${icons} widgets/theme.qss)
file(GLOB pages CONFIGURE_DEPENDS ../docs/*.md ../docs/images/*.jpg)
qt_add_resources(periphon_app manual_pages PREFIX /manual BASE .. FILES ../README.md ../CHANGELOG.md ${pages})
target_link_libraries(periphon_app PUBLIC periphon_commands periphon_video Qt6::Widgets
    PRIVATE Qt6::DBus Qt6::Network PkgConfig::XCB idle_inhibit)

add_executable(periphon launch/launcher.cpp)
target_compile_definitions(periphon PRIVATE PERIPHON_INSTALLED_PARTS="${installed_parts}")
target_include_directories(periphon SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})
target_link_libraries(periphon PRIVATE periphon_servers ${CMAKE_DL_LIBS})
set_target_properties(periphon PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}" BUILD_RPATH "${PROJECT_BINARY_DIR}")

function(add_part name library)
    set(exports "${CMAKE_CURRENT_SOURCE_DIR}/launch/exports.map")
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
