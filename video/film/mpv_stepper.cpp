#include "video/film/mpv_stepper.h"

#include "engine/base/file_name.h"
#include "engine/read/seek_leads.h"
#include "video/film/mpv_gl_function.h"
#include "video/film/mpv_options.h"
#include "video/film/mpv_stream.h"

#include <mpv/render_gl.h>

#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QScopeGuard>

namespace periphon {
namespace {

using namespace std::chrono_literals;

enum Request : std::uint64_t { Unanswered, Property, AtEnd };

// libmpv accepts a frame up to 5 ms before a seek's target; one more covers rounded timestamps.
constexpr double kSeekSlackSeconds = 0.006;

void check(int error, const PictureInfo& picture) {
    if (error < 0) {
        throw InputError("The picture in " + quotedName(picture.path) +
                         " cannot be shown: " + mpv_error_string(error) + ".");
    }
}

} // namespace

MpvStepper::MpvStepper(const PictureInfo& picture, Conversion conversion, const std::atomic<bool>& stopping)
    : picture_(picture), conversion_(conversion), stopping_(stopping), mpv_(mpv_create()) {
    check(mpv_ ? 0 : MPV_ERROR_UNINITIALIZED, picture_);
    for (const auto& [name, value] : mpvOptionsFor(picture, conversion)) {
        // A libmpv built without scripting lacks the options that turn scripts off.
        const int error = mpv_set_option_string(mpv_.get(), name, value.c_str());
        check(error == MPV_ERROR_OPTION_NOT_FOUND ? 0 : error, picture_);
    }
    check(mpv_initialize(mpv_.get()), picture_);
    mpv_set_wakeup_callback(mpv_.get(), wake, this);
    url_ = offerToMpv(*mpv_, "periphon", picture_.path);
    if (!picture_.secondFile.empty()) {
        const std::string second = offerToMpv(*mpv_, "periphonlens", picture_.secondFile);
        std::array<const char*, 5> words{"change-list", "external-files", "append", second.c_str(), nullptr};
        check(mpv_command(mpv_.get(), words.data()), picture_);
    }

    std::string api =
        conversion == Conversion::MpvSoftware ? MPV_RENDER_API_TYPE_SW : MPV_RENDER_API_TYPE_OPENGL;
    mpv_opengl_init_params gl{conversion == Conversion::InView ? PlaneTap::glFunction : glFunctionForMpv,
                              nullptr};
    std::vector<mpv_render_param> parameters{{MPV_RENDER_PARAM_API_TYPE, api.data()},
                                             {MPV_RENDER_PARAM_OPENGL_INIT_PARAMS, &gl}};
    if (conversion == Conversion::OpenGl) {
        std::ranges::copy(card_.emplace().parameters(), std::back_inserter(parameters));
    }
    parameters.emplace_back();
    mpv_render_context* renderer = nullptr;
    check(mpv_render_context_create(&renderer, mpv_.get(), parameters.data()), picture_);
    renderer_.reset(renderer);
    mpv_render_context_set_update_callback(renderer, wake, this);
}

void MpvStepper::wake(void* self) {
    auto& stepper = *static_cast<MpvStepper*>(self);
    const std::lock_guard lock(stepper.mutex_);
    stepper.hasNews_ = true;
    stepper.woken_.notify_one();
}

void MpvStepper::command(std::vector<const char*> words) {
    restarted_ = frameArrived_ = atEnd_ = false;
    words.push_back(nullptr);
    check(mpv_command_async(mpv_.get(), Unanswered, words.data()), picture_);
}

std::optional<double> MpvStepper::open() {
    command({"loadfile", url_.c_str()});
    const std::optional<double> first =
        waitUntil([this] { return restarted_; }, false) ? frameTime() : std::nullopt;
    firstFrame_ = first.value_or(0);
    return first;
}

std::optional<double> MpvStepper::seek(double seconds) {
    // libmpv goes to the first frame at or after the target, and counts a negative one from the end.
    const double frame = 1 / picture_.frameRate;
    const double target =
        picture_.origin + std::min(seconds, picture_.duration - frame) - frame + kSeekSlackSeconds;
    command({"set", "pause", "yes"});
    std::optional<double> reached;
    for (const double lead : kSeekLeadsSeconds) {
        command({"set", "hr-seek-demuxer-offset", QByteArray::number(lead).constData()});
        command({"seek", QByteArray::number(std::max(target, 0.0), 'f', 6).constData(), "absolute+exact"});
        reached =
            waitUntil([this] { return restarted_; }, false) && frameArrived_ ? frameTime() : std::nullopt;
        if (stopping_ || (reached && *reached < std::max(seconds, firstFrame_) + kSeekSlackSeconds)) {
            break;
        }
    }
    return reached;
}

// libmpv silently drops a frame that is not taken within 200 ms, so after a timeout ask for the time.
std::optional<double> MpvStepper::step() {
    command({"frame-step"});
    for (const std::optional<double> before = time_;;) {
        const auto deadline = std::chrono::steady_clock::now() + 1s;
        if (!waitUntil([&] { return frameArrived_ || std::chrono::steady_clock::now() > deadline; }, true)) {
            return std::nullopt;
        }
        const bool hasArrived = frameArrived_;
        if (const std::optional<double> now = frameTime(); hasArrived || now != before) {
            return now;
        }
    }
}

bool MpvStepper::ask(const char* name, mpv_format format, std::function<void(const void*)> take) {
    const auto forget = qScopeGuard([this] { takeAnswer_ = nullptr; });
    if (stopping_) { // the answer to an abandoned question may still come, in another format
        return false;
    }
    takeAnswer_ = std::move(take);
    check(mpv_get_property_async(mpv_.get(), Property, name, format), picture_);
    return waitUntil([this] { return !takeAnswer_ && !askedIfAtEnd_; }, false);
}

std::optional<double> MpvStepper::frameTime() {
    const bool isAnswered = ask("time-pos", MPV_FORMAT_DOUBLE, [this](const void* value) {
        time_ = value != nullptr ? std::optional(*static_cast<const double*>(value) - picture_.origin)
                                 : std::nullopt;
    });
    return isAnswered ? time_ : std::nullopt;
}

std::string MpvStepper::hardwareDecoder() {
    std::string name;
    ask("hwdec-current", MPV_FORMAT_STRING,
        [&](const void* value) { name = value != nullptr ? *static_cast<const char* const*>(value) : ""; });
    return name == "no" ? "" : name;
}

const PlanarFrame& MpvStepper::frameFormat() {
    if (std::exchange(isFormatStale_, false)) {
        ask(conversion_ == Conversion::InView ? "video-out-params" : "video-params", MPV_FORMAT_NODE,
            [this](const void* value) {
                format_ = value != nullptr ? frameFormatOf(*static_cast<const mpv_node*>(value)) : format_;
            });
        if (picture_.isHlg) { // libmpv calls all Dolby Vision PQ, though a phone's is coded in HLG
            format_.colour.transfer = ColourCoding::Transfer::Hlg;
        }
    }
    return format_;
}

std::optional<PlanarFrame> MpvStepper::planes() {
    const PlanarFrame& format = frameFormat();
    if (!std::exchange(isFrameUntapped_, false)) { // libmpv uploads each frame only once
        return tapped_;
    }
    if (!unseenTarget_) {
        unseenTarget_ = std::make_unique<QOpenGLFramebufferObject>(1, 1);
    }
    tapped_.reset();
    tapped_ = tap_.capture(format.bits, [this] { render(*unseenTarget_); });
    if (tapped_) {
        tapped_->colour = format.colour;
        tapped_->isChromaLeft = format.isChromaLeft;
        tapped_->isChromaTop = format.isChromaTop;
    }
    return tapped_;
}

bool MpvStepper::waitUntil(const std::function<bool()>& done, bool orFilmEnds) {
    for (handleEvents(); !done(); handleEvents()) {
        if (stopping_ || (orFilmEnds && atEnd_)) {
            return false;
        }
        std::unique_lock lock(mutex_);
        const bool quiet = !woken_.wait_for(lock, 8ms, [this] { return hasNews_; });
        hasNews_ = false;
        lock.unlock();
        // Asking gives a fresh answer; a change notice might date from before the last seek.
        if (quiet && orFilmEnds && !std::exchange(askedIfAtEnd_, true)) {
            check(mpv_get_property_async(mpv_.get(), AtEnd, "eof-reached", MPV_FORMAT_FLAG), picture_);
        }
    }
    return true;
}

void MpvStepper::handleEvents() {
    for (const mpv_event* event = mpv_wait_event(mpv_.get(), 0); event->event_id != MPV_EVENT_NONE;
         event = mpv_wait_event(mpv_.get(), 0)) {
        if (event->event_id == MPV_EVENT_PLAYBACK_RESTART) {
            restarted_ = true;
        } else if (event->event_id == MPV_EVENT_VIDEO_RECONFIG) {
            isFormatStale_ = true;
        } else if (event->event_id == MPV_EVENT_END_FILE) {
            const int error = static_cast<const mpv_event_end_file*>(event->data)->error;
            check(error < 0 ? error : MPV_ERROR_NOTHING_TO_PLAY, picture_);
        } else if (event->event_id == MPV_EVENT_COMMAND_REPLY) {
            check(event->error, picture_);
        } else if (event->event_id == MPV_EVENT_GET_PROPERTY_REPLY) {
            const void* value =
                event->error < 0 ? nullptr : static_cast<const mpv_event_property*>(event->data)->data;
            if (event->reply_userdata == AtEnd) {
                atEnd_ = value != nullptr && *static_cast<const int*>(value) != 0;
                askedIfAtEnd_ = false;
            } else if (takeAnswer_) {
                std::exchange(takeAnswer_, nullptr)(value);
            }
        }
    }
    if ((mpv_render_context_update(renderer_.get()) & MPV_RENDER_UPDATE_FRAME) != 0) {
        mpv_render_frame_info info{};
        mpv_render_context_get_info(renderer_.get(), {MPV_RENDER_PARAM_NEXT_FRAME_INFO, &info});
        if ((info.flags & (MPV_RENDER_FRAME_INFO_PRESENT | MPV_RENDER_FRAME_INFO_REDRAW)) ==
            MPV_RENDER_FRAME_INFO_PRESENT) {
            frameArrived_ = isFrameUntapped_ = true;
        }
        // libmpv waits for a frame to be taken. It is drawn later, if its time shows that it is wanted.
        int yes = 1;
        int no = 0;

        std::array<mpv_render_param, 3> parameters{
            {{MPV_RENDER_PARAM_SKIP_RENDERING, &yes}, {MPV_RENDER_PARAM_BLOCK_FOR_TARGET_TIME, &no}, {}}};
        mpv_render_context_render(renderer_.get(), parameters.data());
    }
}

void MpvStepper::render(QOpenGLFramebufferObject& target) {
    int no = 0;
    mpv_opengl_fbo fbo{static_cast<int>(target.handle()), target.width(), target.height(),
                       static_cast<int>(target.format().internalTextureFormat())};
    std::vector<mpv_render_param> parameters{{MPV_RENDER_PARAM_BLOCK_FOR_TARGET_TIME, &no}};
    if (conversion_ != Conversion::MpvSoftware) {
        parameters.insert(parameters.end(), {{MPV_RENDER_PARAM_OPENGL_FBO, &fbo}, {}});
        check(mpv_render_context_render(renderer_.get(), parameters.data()), picture_);
        return;
    }
    const int rowLength =
        (target.width() + 15) / 16 * 16; // libmpv's fast code wants rows of whole cache lines
    pixels_.resize(static_cast<std::size_t>(rowLength) * target.height());
    std::array size{target.width(), target.height()};
    std::string format = "rgb0";
    std::size_t stride = rowLength * sizeof(pixels_[0]);
    parameters.insert(parameters.end(), {{MPV_RENDER_PARAM_SW_SIZE, size.data()},
                                         {MPV_RENDER_PARAM_SW_FORMAT, format.data()},
                                         {MPV_RENDER_PARAM_SW_STRIDE, &stride},
                                         {MPV_RENDER_PARAM_SW_POINTER, pixels_.data()},
                                         {}});
    check(mpv_render_context_render(renderer_.get(), parameters.data()), picture_);

    QOpenGLFunctions& gl = *QOpenGLContext::currentContext()->functions();
    gl.glBindTexture(GL_TEXTURE_2D, target.texture());
    gl.glPixelStorei(GL_UNPACK_ROW_LENGTH, rowLength);
    gl.glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, target.width(), target.height(), GL_RGBA, GL_UNSIGNED_BYTE,
                       pixels_.data());
}

} // namespace periphon
