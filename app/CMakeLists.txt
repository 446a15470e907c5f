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
target_link_libraries(periphon_demo PUBLIC periphon_video)

# All else but main(), so that tests can link it.
add_library(periphon_app STATIC
    cli/arguments.cpp
    cli/check_command.cpp
    cli/command_line.cpp
    cli/console.cpp
    cli/console_posix.cpp
    cli/convert_command.cpp
    cli/devices_command.cpp
    cli/display.cpp
    cli/doctor_command.cpp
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
    cli/play_command.cpp
    cli/render_command.cpp
    cli/shared_options.cpp
    cli/sound_writing.cpp
    cli/station_options.cpp
    cli/track_command.cpp
    cli/tracker_options.cpp
    doctor/diagnosis.cpp
    doctor/examination.cpp
    doctor/graphics_checks.cpp
    doctor/sound_checks.cpp
    doctor/system_checks.cpp
    kiosk/idle_inhibitor.cpp
    kiosk/playlist.cpp
    kiosk/screen_awake_linux.cpp
    kiosk/show.cpp
    notices.cpp
    programme/delivering.cpp
    programme/dropped_files.cpp
    programme/file_memory.cpp
    programme/findings.cpp
    programme/loading.cpp
    programme/programme.cpp
    programme/programme_probing.cpp
    programme/rendering.cpp
    programme/renders.cpp
    programme/resuming.cpp
    project/changes.cpp
    project/choice_text.cpp
    project/document.cpp
    project/json_reader.cpp
    project/new_cut.cpp
    project/project_reading.cpp
    project/project_store.cpp
    project/project_writing.cpp
    project/saving.cpp
    project/work_folder.cpp
    remote/daw_choice.cpp
    remote/inbox.cpp
    review/note_export.cpp
    review/views.cpp
    session/announcing.cpp
    session/bookmarking.cpp
    session/clock_text.cpp
    session/comparing.cpp
    session/daw.cpp
    session/disk_watch.cpp
    session/gaze.cpp
    session/listening.cpp
    session/metering.cpp
    session/monitoring.cpp
    session/playhead.cpp
    session/realtime_request_linux.cpp
    session/remote_control.cpp
    session/reviewing.cpp
    session/session.cpp
    session/session_opening.cpp
    session/settings.cpp
    session/staging.cpp
    session/tracking.cpp
    window/actions.cpp
    window/audition_menu.cpp
    window/audition_panel.cpp
    window/calibration_dialog.cpp
    window/check_panel.cpp
    window/closing.cpp
    window/compass.cpp
    window/convert_dialog.cpp
    window/daw_rows.cpp
    window/doctor_dialog.cpp
    window/edit_menu.cpp
    window/empty_state.cpp
    window/export_dialog.cpp
    window/fader_card.cpp
    window/file_menu.cpp
    window/format_menus.cpp
    window/head_view.cpp
    window/help_menu.cpp
    window/job_box.cpp
    window/key_strip.cpp
    window/keyboard_focus.cpp
    window/kiosk_window.cpp
    window/limiter_panel.cpp
    window/listening_menus.cpp
    window/listening_panel.cpp
    window/main_window.cpp
    window/meter_panel.cpp
    window/mix_menu.cpp
    window/notes_panel.cpp
    window/notice_bar.cpp
    window/number_row.cpp
    window/offset_dialog.cpp
    window/panels.cpp
    window/peak_bars.cpp
    window/pin_overlay.cpp
    window/playback_menu.cpp
    window/project_actions.cpp
    window/puck_overlay.cpp
    window/radar_overlay.cpp
    window/radar_panel.cpp
    window/response_plot.cpp
    window/review_dialogs.cpp
    window/review_menu.cpp
    window/room_panel.cpp
    window/seek_bar.cpp
    window/show_dialog.cpp
    window/sound_menu.cpp
    window/speaker_map.cpp
    window/speaker_table.cpp
    window/stage.cpp
    window/status_line.cpp
    window/stem_menu.cpp
    window/stem_panel.cpp
    window/theme.cpp
    window/timecode_dialog.cpp
    window/tracker_menu.cpp
    window/tracker_panel.cpp
    window/transport_bar.cpp
    window/view_menu.cpp
    window/writing_dialog.cpp
)
set_target_properties(periphon_app PROPERTIES AUTOMOC ON)
target_precompile_headers(periphon_app PRIVATE ${STANDARD_HEADERS} <future> <QFuture> <QJsonObject> <QMenu> <QPainter> <QSettings>
    <QTimer> <QUndoStack> <QtConcurrentRun> <QComboBox> <QPushButton> <QFormLayout> <QLabel>)
target_compile_options(periphon_app PRIVATE ${PERIPHON_LIGHT_OPTIMISATION})
compile_by_folder(periphon_app)
file(GLOB icons RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" icons/*.svg)
qt_add_resources(periphon_app look PREFIX / FILES ${icons} window/theme.qss)
target_compile_definitions(periphon_app PUBLIC PERIPHON_VERSION="${PROJECT_VERSION}")
target_link_libraries(periphon_app PUBLIC periphon_demo periphon_hrir periphon_tracker periphon_video Qt6::Widgets Qt6::Concurrent
    PRIVATE Qt6::DBus PkgConfig::XCB idle_inhibit)

add_executable(periphon main.cpp)
target_link_libraries(periphon PRIVATE periphon_app)
set_target_properties(periphon PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
