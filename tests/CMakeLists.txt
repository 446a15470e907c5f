find_package(Qt6 REQUIRED COMPONENTS Test Network)
find_package(rapidcheck REQUIRED)
pkg_check_modules(TEST_PEERS REQUIRED IMPORTED_TARGET libhwy portaudio-2.0 opus netcdf rtmidi sndfile zlib)

add_library(test_support STATIC
    desk/sound_server.cpp
    support/adm_writer.cpp
    support/files.cpp
    support/forge.cpp
    support/format_oracles.cpp
    support/iamf_forge.cpp
    support/level_oracles.cpp
    support/mesh_writer.cpp
    support/opening.cpp
    support/opus_writer.cpp
    support/oracles.cpp
    support/peer_writers.cpp
    support/signals.cpp
    support/sofa_writer.cpp
    support/timecode_signals.cpp
    support/tracker_packets.cpp
)
target_compile_definitions(test_support PUBLIC
    PERIPHON_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PERIPHON_PROGRAM="${PROJECT_BINARY_DIR}/periphon")
set(PERIPHON_DESK_SERVERS "${PROJECT_SOURCE_DIR}/build/desk" CACHE PATH "Where tests/run unpacks the sound servers")
target_compile_definitions(test_support PUBLIC PERIPHON_DESK_SERVERS="${PERIPHON_DESK_SERVERS}")
compile_by_folder(test_support)
target_link_libraries(test_support PUBLIC periphon_hrir Qt6::Test rapidcheck PRIVATE PkgConfig::FFMPEG PkgConfig::TEST_PEERS)

# GCC takes a precompiled header only where all of its definitions hold, so it is made with the fewest.
file(CONFIGURE OUTPUT test_headers.cpp CONTENT "")
add_library(test_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/test_headers.cpp")
target_precompile_headers(test_headers PRIVATE ${STANDARD_HEADERS} <random> <QtCore> <rapidcheck.h>)
target_compile_options(test_headers PRIVATE -pthread ${PERIPHON_LIGHT_OPTIMISATION}) # some libraries add -pthread
target_link_libraries(test_headers PRIVATE Qt6::Core rapidcheck)

# The oracles are slow references, and stay optimised. Little else in the tests is hot.
function(compile_as_test target)
    target_precompile_headers(${target} REUSE_FROM test_headers)
    target_compile_options(${target} PRIVATE -pthread ${PERIPHON_LIGHT_OPTIMISATION})
endfunction()

# tests/fuzz/run links the fuzzers itself; here they are only compiled, so that they cannot rot.
add_library(test_fuzzing STATIC fuzz/file_invariants.cpp fuzz/files_fuzzer.cpp fuzz/tag_invariants.cpp fuzz/tags_fuzzer.cpp fuzz/tracker_invariants.cpp fuzz/trackers_fuzzer.cpp)
target_link_libraries(test_fuzzing PUBLIC periphon_hrir periphon_tracker)

add_library(test_devices STATIC desk/fake_bluez.cpp desk/sensor_module.cpp)
target_link_libraries(test_devices PUBLIC test_support Qt6::Network PRIVATE Qt6::DBus)
add_dependencies(test_devices periphon)
compile_as_test(test_devices)
compile_by_folder(test_devices)

add_library(test_desk STATIC desk/clips.cpp desk/compositor.cpp desk/desk.cpp desk/monado.cpp desk/screen.cpp desk/sync_meter.cpp support/grid_film.cpp)
target_link_libraries(test_desk PUBLIC test_support Qt6::Widgets)
add_executable(drag_source desk/drag_source.cpp)
target_link_libraries(drag_source PRIVATE Qt6::Widgets)
target_compile_definitions(test_desk PRIVATE PERIPHON_DRAG_SOURCE="$<TARGET_FILE:drag_source>")
add_dependencies(test_desk periphon drag_source)
compile_as_test(test_desk)
compile_by_folder(test_desk)

add_custom_target(engine-tests)
add_custom_target(app-tests)
add_custom_target(all-tests DEPENDS engine-tests app-tests)

# Builds tests/<folder>/<name>_test.cpp, and labels it with the first part of its folder.
function(periphon_test folder name)
    string(REGEX MATCH "^[a-z_]+" label ${folder})
    add_executable(${name}_test ${folder}/${name}_test.cpp)
    set_target_properties(${name}_test PROPERTIES AUTOMOC ON)
    target_link_libraries(${name}_test PRIVATE test_support ${ARGN})
    compile_as_test(${name}_test)
    if(label MATCHES "^(engine|app)$")
        add_dependencies(${label}-tests ${name}_test)
    else()
        add_dependencies(all-tests ${name}_test)
    endif()
    add_test(NAME ${label}.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/apart $<TARGET_FILE:${name}_test>)
    set_tests_properties(${label}.${name} PROPERTIES LABELS ${label} TIMEOUT 600 ENVIRONMENT
        "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache;LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/library_leaks.txt:print_suppressions=0;TSAN_OPTIONS=die_after_fork=0:ignore_noninstrumented_modules=1:suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/library_races.txt")
endfunction()

periphon_test(engine/sphere rotation)
periphon_test(engine/dsp dsp PkgConfig::TEST_PEERS)
periphon_test(engine/media reading)
periphon_test(engine/media formats)
periphon_test(engine/media tracks)
periphon_test(engine/media guessing)
periphon_test(engine/media beds)
periphon_test(engine/media every_form)
periphon_test(engine/media field_recordings)
periphon_test(engine/media iamf)
periphon_test(engine/media damage test_fuzzing Qt6::Network)
periphon_test(engine/media convert)
periphon_test(engine/decode speakers)
periphon_test(engine/decode text_files)
periphon_test(engine/mix mix)
periphon_test(engine/mix room)
periphon_test(engine/measure measure)
periphon_test(engine/listening sharpening)
periphon_test(engine/listening listening_room)
add_dependencies(listening_room_test periphon)
periphon_test(engine/listening real_sound)
add_dependencies(real_sound_test periphon)
periphon_test(engine/live timecode)
periphon_test(engine/live audition)
periphon_test(engine/playback chain)
periphon_test(engine/playback player)
periphon_test(engine/playback auto_buffer)
periphon_test(engine/playback pipewire ${CMAKE_DL_LIBS})
periphon_test(engine/playback sound_output PkgConfig::TEST_PEERS ${CMAKE_DL_LIBS})
target_sources(sound_output_test PRIVATE support/realtime_guard.cpp)
periphon_test(hrir heads)
periphon_test(tracker protocols test_fuzzing)
periphon_test(tracker motion periphon_tracker test_devices)
periphon_test(tracker foresight periphon_tracker)
periphon_test(tracker links test_devices PkgConfig::TEST_PEERS)
periphon_test(video viewpoint periphon_video)
periphon_test(video headset_rules periphon_video)
periphon_test(video film periphon_video test_desk)
periphon_test(video projection periphon_video test_desk)
periphon_test(video fidelity periphon_video test_desk)
periphon_test(app launch periphon_app)
add_dependencies(launch_test periphon)
periphon_test(app command_line)
add_dependencies(command_line_test periphon)
periphon_test(app camera_files test_desk)
add_dependencies(camera_files_test periphon)
periphon_test(app delivery)
add_dependencies(delivery_test periphon)
periphon_test(app eclipsa)
add_dependencies(eclipsa_test periphon)
periphon_test(app project periphon_app)
add_dependencies(project_test periphon)
periphon_test(app saving periphon_app)
periphon_test(app resuming periphon_app)
foreach(name same_mix upgrade)
    periphon_test(app ${name} periphon_app)
    add_dependencies(${name}_test periphon)
endforeach()
periphon_test(app state periphon_app)
periphon_test(app review periphon_app)
add_dependencies(review_test periphon)
foreach(feature audition headset monitor reviewing show stem_editor head_tracking)
    periphon_test(app/features ${feature}_model periphon_app)
endforeach()
target_link_libraries(head_tracking_model_test PRIVATE Qt6::Network)
periphon_test(app window periphon_app test_desk)
periphon_test(app mix_window periphon_app test_desk)
periphon_test(app dialogs periphon_app test_desk)
periphon_test(app workspace periphon_app test_desk)
periphon_test(app access periphon_app test_desk)
periphon_test(end_to_end desk test_desk)
periphon_test(end_to_end stems test_desk)
periphon_test(end_to_end tracking test_desk test_devices)
periphon_test(end_to_end director test_desk)
periphon_test(end_to_end keeping test_desk)
periphon_test(end_to_end mixer test_desk Qt6::Network PkgConfig::TEST_PEERS)
periphon_test(end_to_end transport test_desk)
periphon_test(end_to_end headset test_desk)
periphon_test(end_to_end host test_desk test_devices)
periphon_test(end_to_end hardship test_desk)
periphon_test(end_to_end stalling test_desk)
add_library(stalling_drive MODULE desk/stalling_drive.cpp)
target_compile_options(stalling_drive PRIVATE -fno-sanitize=all)
target_link_options(stalling_drive PRIVATE -fno-sanitize=all)
target_compile_definitions(stalling_test PRIVATE PERIPHON_STALLING_DRIVE="$<TARGET_FILE:stalling_drive>")
add_dependencies(stalling_test stalling_drive)
periphon_test(end_to_end first_run test_desk)
periphon_test(end_to_end doctor test_desk Qt6::DBus)
periphon_test(end_to_end wayland test_desk Qt6::Network)

add_executable(periphon-screenshots manual/screenshots.cpp)
target_link_libraries(periphon-screenshots PRIVATE test_desk)
compile_as_test(periphon-screenshots)
set_target_properties(periphon-screenshots PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

add_subdirectory(benchmarks)
