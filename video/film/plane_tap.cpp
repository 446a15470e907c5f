#include "video/film/plane_tap.h"

#include "video/film/mpv_gl_function.h"

#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include <cstring>
#include <mutex>

namespace periphon {
namespace {

using Samples = std::vector<std::uint8_t>;
using PlaneSamples = std::array<Samples, 3>;

struct Capture {
    PlanarFrame& frame;
    PlaneSamples& samples;
    int uploads = 0;
    bool isUnderstood = true;
};

thread_local Capture* currentCapture = nullptr;

QOpenGLFunctions& realGl() {
    return *QOpenGLContext::currentContext()->functions();
}

int glInteger(GLenum name) {
    GLint value = 0;
    realGl().glGetIntegerv(name, &value);
    return value;
}

void copyUpload(GLenum /*target*/, GLint /*level*/, GLint left, GLint top, GLsizei width, GLsizei height,
                GLenum format, GLenum type, const void* pixels) {
    if (currentCapture == nullptr) {
        return;
    }
    Capture& capture = *currentCapture;
    const int index = capture.uploads++;
    const bool isDeep = capture.frame.isDeep();
    capture.isUnderstood = capture.isUnderstood && index < 3 && left == 0 && top == 0 &&
                           (format == GL_RED || format == GL_RED_INTEGER || format == GL_LUMINANCE) &&
                           type == (isDeep ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE) &&
                           glInteger(GL_PIXEL_UNPACK_BUFFER_BINDING) == 0;
    if (!capture.isUnderstood) {
        return;
    }
    const std::size_t bytes = isDeep ? 2 : 1;
    const std::size_t alignment = glInteger(GL_UNPACK_ALIGNMENT);
    const std::size_t length = std::max(width, glInteger(GL_UNPACK_ROW_LENGTH));
    const std::size_t stride = (length * bytes + alignment - 1) / alignment * alignment;
    const std::size_t size = stride * (height - 1) + bytes * width;
    Samples& samples = capture.samples.at(index);
    try {
        samples.resize(size + Plane::kPaddingBytes);
    } catch (const std::bad_alloc&) { // an exception cannot pass through libmpv
        capture.isUnderstood = false;
        return;
    }
    std::memcpy(samples.data(), pixels, size);
    capture.frame.planes.at(index) = {samples.data(), width, height, static_cast<int>(stride)};
}

// The textures stay empty, so they need no room, and a frame of any size fits.
void allocateTinyTexture(GLenum target, GLint level, GLint internalFormat, GLsizei /*width*/,
                         GLsizei /*height*/, GLint border, GLenum format, GLenum type,
                         const void* /*pixels*/) {
    realGl().glTexImage2D(target, level, internalFormat, 1, 1, border, format, type, nullptr);
}

void reportUnlimitedTextureSize(GLenum name, GLint* values) {
    realGl().glGetIntegerv(name, values);
    if (name == GL_MAX_TEXTURE_SIZE) {
        *values = 1 << 20;
    }
}

void drawNothing(GLenum /*mode*/, GLint /*first*/, GLsizei /*count*/) {}
void clearNothing(GLbitfield /*mask*/) {}

} // namespace

/// Frames may be dropped on any thread, and may outlive the tap.
class PlaneTap::Buffers : public std::enable_shared_from_this<Buffers> {
public:
    std::shared_ptr<PlaneSamples> take() {
        const std::lock_guard lock(mutex_);
        PlaneSamples samples;
        if (!free_.empty()) {
            samples = std::move(free_.back());
            free_.pop_back();
        }
        return {new PlaneSamples(std::move(samples)), [buffers = weak_from_this()](PlaneSamples* used) {
                    const std::unique_ptr<PlaneSamples> owned(used);
                    if (const std::shared_ptr<Buffers> self = buffers.lock()) {
                        const std::lock_guard giving(self->mutex_);
                        self->free_.push_back(std::move(*owned));
                    }
                }};
    }

private:
    std::mutex mutex_;
    std::vector<PlaneSamples> free_;
};

PlaneTap::PlaneTap() : buffers_(std::make_shared<Buffers>()) {}

void* PlaneTap::glFunction(void* /*unused*/, const char* name) {
    const std::map<std::string_view, void*> own{
        {"glTexSubImage2D", reinterpret_cast<void*>(copyUpload)},
        {"glTexImage2D", reinterpret_cast<void*>(allocateTinyTexture)},
        {"glGetIntegerv", reinterpret_cast<void*>(reportUnlimitedTextureSize)},
        {"glDrawArrays", reinterpret_cast<void*>(drawNothing)},
        {"glClear", reinterpret_cast<void*>(clearNothing)}};
    const auto found = own.find(name);
    return found != own.end() ? found->second : glFunctionForMpv(nullptr, name);
}

std::optional<PlanarFrame> PlaneTap::capture(int bits, const std::function<void()>& render) {
    const std::shared_ptr<PlaneSamples> samples = buffers_->take();
    PlanarFrame frame{.bits = bits, .owner = samples};
    Capture capture{frame, *samples};
    currentCapture = &capture;
    const auto ending = qScopeGuard([] { currentCapture = nullptr; });
    render();
    const auto fits = [](int chroma, int luma) { return chroma == luma || chroma == (luma + 1) / 2; };
    const auto& [luma, cb, cr] = frame.planes;
    const bool isWhole = capture.isUnderstood && capture.uploads == 3 && cb.width == cr.width &&
                         cb.height == cr.height && fits(cb.width, luma.width) && fits(cb.height, luma.height);
    return isWhole ? std::optional(frame) : std::nullopt;
}

} // namespace periphon
