pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET fftw3f libhwy soxr portaudio-2.0 pugixml libpulse nlohmann_json)

add_library(periphon_engine STATIC
    decode/allrad.cpp
    decode/ambdec.cpp
    decode/ambinaural.cpp
    decode/binaural_decoder.cpp
    decode/headphone_eq.cpp
    decode/iem_json.cpp
    decode/speaker_decoder.cpp
    decode/speaker_feeds.cpp
    decode/speaker_list.cpp
    decode/speaker_rig.cpp
    decode/vector_panner.cpp
    dsp/biquad.cpp
    dsp/convolver.cpp
    dsp/fft.cpp
    dsp/kernels.cpp
    dsp/linear_predictor.cpp
    dsp/minimum_phase.cpp
    dsp/resampler.cpp
    dsp/safety_limiter.cpp
    dsp/signal_survey.cpp
    media/container.cpp
    media/converter.cpp
    media/describe.cpp
    media/excerpts.cpp
    media/field_reader.cpp
    media/impulse_file.cpp
    media/inventory.cpp
    media/media_info.cpp
    media/numbered_files.cpp
    media/patched_file.cpp
    media/pending_file.cpp
    media/picture_layout.cpp
    media/picture_reading.cpp
    media/probe.cpp
    media/sample_conversion.cpp
    media/signal_clues.cpp
    media/sound_doubts.cpp
    media/sound_reading.cpp
    media/tags/caf_tags.cpp
    media/tags/channel_names.cpp
    media/tags/file_tags.cpp
    media/tags/matroska_tags.cpp
    media/tags/mp4_tags.cpp
    media/tags/opus_header.cpp
    media/tags/projection_data.cpp
    media/tags/wave_tags.cpp
    media/tags/xml_tags.cpp
    media/text_file.cpp
    media/track_choice.cpp
    media/track_labels.cpp
    media/track_reader.cpp
    media/track_set_reader.cpp
    media/wav_writer.cpp
    playback/chain.cpp
    playback/device_stream.cpp
    playback/feeder.cpp
    playback/looping_source.cpp
    playback/offline_render.cpp
    playback/player.cpp
    playback/realtime_posix.cpp
    playback/routing.cpp
    playback/sound_output.cpp
    playback/sound_server_pulse.cpp
    playback/transport.cpp
    sphere/channel_format.cpp
    sphere/harmonics.cpp
    sphere/orientation.cpp
    sphere/rotation_matrix.cpp
    sphere/rotator.cpp
)
target_include_directories(periphon_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(periphon_engine
    PUBLIC Threads::Threads
    PRIVATE PkgConfig::ENGINE PkgConfig::FFMPEG Eigen3::Eigen)
# The short loops of the signal path gain from the vectoriser's full cost model.
target_compile_options(periphon_engine PRIVATE $<$<CONFIG:Release>:-O3>)
