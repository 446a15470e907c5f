#pragma once

#include "engine/base/c_handle.h"
#include "engine/formats/info/media_info.h"
#include "video/film/plane_tap.h"
#include "video/picture/conversion.h"
#include "video/platform/card_access.h"

#include <mpv/client.h>
#include <mpv/render.h>

#include <QOpenGLFramebufferObject>

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>

namespace periphon {

/// Has libmpv decode a film one frame at a time. libmpv stays paused and keeps no time of its own, so the
/// time of each frame is known exactly.
///
/// It lives on one thread, with a GL context current. Once rendering is set up it makes only libmpv's
/// asynchronous calls, as the render API demands of that thread.
class MpvStepper {
public:
    /// Throws InputError. Every wait gives up, returning nothing, once `stopping` is set.
    MpvStepper(const PictureInfo& picture, Conversion conversion, const std::atomic<bool>& stopping);

    /// Each returns the time of the frame that it reached, or nothing at the end of the film.
    std::optional<double> open();
    /// To the frame that is showing at `seconds`.
    std::optional<double> seek(double seconds);
    std::optional<double> step();

    /// libmpv's name for the hardware decoder in use, once the film is open; empty if there is none.
    std::string hardwareDecoder();

    /// The colour coding of the frame reached. `render` leaves HDR as it is coded.
    ColourCoding colour() { return frameFormat().colour; }

    /// Draws the frame reached, top row first, over the whole target. Not with `Conversion::InView`.
    void render(QOpenGLFramebufferObject& target);
    /// The frame reached, with `Conversion::InView`. Nothing if `PlaneTap` misses this libmpv's uploads.
    std::optional<PlanarFrame> planes();

private:
    static void wake(void* self);
    void command(std::vector<const char*> words);
    void handleEvents();
    bool waitUntil(const std::function<bool()>& done, bool orFilmEnds);
    /// Waits for a property. `take` is given its value, or null if libmpv has none.
    bool ask(const char* name, mpv_format format, std::function<void(const void*)> take);
    std::optional<double> frameTime();
    const PlanarFrame& frameFormat();

    PictureInfo picture_;
    std::string url_;
    Conversion conversion_;
    AlignedVector<std::uint32_t> pixels_; // for converting on the processor
    const std::atomic<bool>& stopping_;
    std::mutex mutex_;
    std::condition_variable woken_;
    bool hasNews_ = false;
    std::optional<CardAccess> card_;
    PlaneTap tap_;
    std::unique_ptr<QOpenGLFramebufferObject> unseenTarget_;
    std::optional<PlanarFrame> tapped_;
    CHandle<mpv_handle, mpv_terminate_destroy> mpv_;
    CHandle<mpv_render_context, mpv_render_context_free> renderer_;

    bool restarted_ = false;
    bool frameArrived_ = false;
    bool atEnd_ = false;
    bool askedIfAtEnd_ = false;
    std::function<void(const void*)> takeAnswer_; // set while `ask` waits
    bool isFormatStale_ = true;
    bool isFrameUntapped_ = true;
    PlanarFrame format_;
    std::optional<double> time_;
    double firstFrame_ = 0;
};

} // namespace periphon
