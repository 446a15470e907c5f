pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET fftw3f libhwy soxr portaudio-2.0)

add_library(periphon_engine STATIC
    decode/ambinaural.cpp
    decode/binaural_decoder.cpp
    dsp/convolver.cpp
    dsp/fft.cpp
    dsp/kernels.cpp
    dsp/linear_predictor.cpp
    dsp/resampler.cpp
    dsp/safety_limiter.cpp
    media/container.cpp
    media/field_reader.cpp
    media/pending_file.cpp
    media/probe.cpp
    media/sample_conversion.cpp
    media/track_reader.cpp
    media/wav_writer.cpp
    playback/chain.cpp
    playback/device_stream.cpp
    playback/feeder.cpp
    playback/looping_source.cpp
    playback/offline_render.cpp
    playback/player.cpp
    playback/realtime_posix.cpp
    playback/sound_output.cpp
    playback/transport.cpp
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
