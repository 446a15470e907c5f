// An OpenXR runtime with a still Quest 3, which departs from the specification as SteamVR on Linux is
// reported to. It counts an image's rows from the top, gives the eye's size as its largest swapchain, leaves
// no OpenGL context current, leaves an OpenGL error behind each frame, and fails a call that finds one.
//
// On standard error it tells where the left eye sees blue. FAKE_STEAMVR_HANGS_IN names a call that never
// returns, and FAKE_STEAMVR_OPENGL the major version that it needs in place of 4.
#include <GL/glx.h>

#define XR_USE_GRAPHICS_API_OPENGL
#define XR_USE_PLATFORM_XLIB
#include <openxr/openxr_platform.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <numbers>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <unistd.h>

namespace {

constexpr float kDegree = std::numbers::pi_v<float> / 180;
constexpr std::uint32_t kEyeWidth = 300;
constexpr std::uint32_t kEyeHeight = 320;
constexpr std::uint32_t kLargestSide = 8192;
constexpr XrDuration kPeriod = 50'000'000;
constexpr XrPosef kAhead{{0, 0, 0, 1}, {}};

struct Image {
    GLuint texture = 0;
    int width = 0;
    int height = 0;
};

XrGraphicsBindingOpenGLXlibKHR binding;
bool isReadinessUntold = false;
std::atomic<int> framesSeen = 0;

void hangIfNamed(const char* call) {
    const char* named = std::getenv("FAKE_STEAMVR_HANGS_IN");
    while (named != nullptr && std::strcmp(named, call) == 0) {
        dprintf(STDERR_FILENO, "runtime: hanging\n");
        pause();
    }
}

XrVersion oldestOpenGl() {
    const char* named = std::getenv("FAKE_STEAMVR_OPENGL");
    return XR_MAKE_VERSION(named != nullptr ? std::atoi(named) : 4, 3, 0);
}

template <typename Work>
XrResult inContext(Work work) {
    glXMakeCurrent(binding.xDisplay, binding.glxDrawable, binding.glxContext);
    const bool isClean = glGetError() == GL_NO_ERROR;
    if (isClean) {
        work();
    }
    glXMakeCurrent(binding.xDisplay, None, nullptr);
    return isClean ? XR_SUCCESS : XR_ERROR_RUNTIME_FAILURE;
}

void report(const XrCompositionLayerProjectionView& eye) {
    const Image& image = *reinterpret_cast<const Image*>(eye.subImage.swapchain);
    std::vector<std::array<std::uint8_t, 4>> bottomFirst(static_cast<std::size_t>(image.width) *
                                                         image.height);
    glBindTexture(GL_TEXTURE_2D, image.texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, bottomFirst.data());
    glBindTexture(GL_TEXTURE_2D, 0);
    const auto [corner, size] = eye.subImage.imageRect;
    double right = 0;
    double up = 0;
    int count = 0;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const auto& pixel =
                bottomFirst.at((image.height - 1 - corner.y - y) * image.width + corner.x + x);
            if (pixel[2] > pixel[0] + 100) {
                right += std::lerp(std::tan(eye.fov.angleLeft), std::tan(eye.fov.angleRight),
                                   (x + 0.5) / size.width);
                up += std::lerp(std::tan(eye.fov.angleUp), std::tan(eye.fov.angleDown),
                                (y + 0.5) / size.height);
                ++count;
            }
        }
    }
    if (count > 0) {
        dprintf(STDERR_FILENO, "runtime: frame %d has blue %.2f right and %.2f up, at %d percent\n",
                ++framesSeen, std::atan(right / count) / kDegree, std::atan(up / count) / kDegree,
                100 * size.width / static_cast<int>(kEyeWidth));
    }
}

XrResult succeed() {
    return XR_SUCCESS;
}

XrResult makeHandle(void* /*parent*/, const void* /*wish*/, std::uint64_t* handle) {
    static std::uint64_t last = 0;
    *handle = ++last;
    return XR_SUCCESS;
}

XrResult listExtensions(const char* /*layer*/, std::uint32_t room, std::uint32_t* count,
                        XrExtensionProperties* extensions) {
    *count = 1;
    if (room > 0) {
        std::snprintf(extensions->extensionName, sizeof extensions->extensionName, "XR_KHR_opengl_enable");
    }
    return XR_SUCCESS;
}

XrResult createInstance(const XrInstanceCreateInfo* wish, std::uint64_t* instance) {
    return makeHandle(nullptr, wish, instance);
}

XrResult destroyInstance(XrInstance /*instance*/) {
    hangIfNamed("xrDestroyInstance");
    return XR_SUCCESS;
}

XrResult describeInstance(XrInstance /*instance*/, XrInstanceProperties* runtime) {
    std::snprintf(runtime->runtimeName, sizeof runtime->runtimeName, "SteamVR/OpenXR");
    return XR_SUCCESS;
}

XrResult describeSystem(XrInstance /*instance*/, XrSystemId /*system*/, XrSystemProperties* headset) {
    std::snprintf(headset->systemName, sizeof headset->systemName, "Quest 3");
    headset->graphicsProperties = {kEyeHeight, kEyeWidth, 16};
    return XR_SUCCESS;
}

XrResult describeEyes(XrInstance /*instance*/, XrSystemId /*system*/, XrViewConfigurationType /*type*/,
                      std::uint32_t room, std::uint32_t* count, XrViewConfigurationView* eyes) {
    *count = 2;
    std::fill_n(eyes, room,
                XrViewConfigurationView{XR_TYPE_VIEW_CONFIGURATION_VIEW, nullptr, kEyeWidth, kLargestSide,
                                        kEyeHeight, kLargestSide, 1, 1});
    return XR_SUCCESS;
}

XrResult tellNeeds(XrInstance /*instance*/, XrSystemId /*system*/, XrGraphicsRequirementsOpenGLKHR* needs) {
    needs->minApiVersionSupported = oldestOpenGl();
    needs->maxApiVersionSupported = oldestOpenGl() + XR_MAKE_VERSION(0, 1, 0);
    return XR_SUCCESS;
}

XrResult createSession(XrInstance instance, const XrSessionCreateInfo* wish, std::uint64_t* session) {
    binding = *static_cast<const XrGraphicsBindingOpenGLXlibKHR*>(wish->next);
    GLint major = 0;
    GLint minor = 0;
    inContext([&] {
        glGetIntegerv(GL_MAJOR_VERSION, &major);
        glGetIntegerv(GL_MINOR_VERSION, &minor);
    });
    isReadinessUntold = true;
    return XR_MAKE_VERSION(major, minor, 0) < oldestOpenGl() ? XR_ERROR_GRAPHICS_DEVICE_INVALID
                                                             : makeHandle(instance, wish, session);
}

XrResult pollEvent(XrInstance /*instance*/, XrEventDataBuffer* buffer) {
    const XrEventDataSessionStateChanged ready{.type = XR_TYPE_EVENT_DATA_SESSION_STATE_CHANGED,
                                               .state = XR_SESSION_STATE_READY};
    std::memcpy(buffer, &ready, sizeof ready);
    return std::exchange(isReadinessUntold, false) ? XR_SUCCESS : XR_EVENT_UNAVAILABLE;
}

XrResult waitFrame(XrSession /*session*/, const XrFrameWaitInfo* /*wish*/, XrFrameState* frame) {
    std::this_thread::sleep_for(std::chrono::nanoseconds(kPeriod));
    frame->predictedDisplayTime =
        std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count() + 2 * kPeriod;
    frame->predictedDisplayPeriod = kPeriod;
    frame->shouldRender = XR_TRUE;
    return XR_SUCCESS;
}

XrResult endFrame(XrSession /*session*/, const XrFrameEndInfo* frame) {
    return inContext([&] {
        if (frame->layerCount > 0 && frame->layers[0]->type == XR_TYPE_COMPOSITION_LAYER_PROJECTION) {
            report(reinterpret_cast<const XrCompositionLayerProjection*>(frame->layers[0])->views[0]);
        }
        glEnable(0);
    });
}

XrResult locateHead(XrSpace /*space*/, XrSpace /*base*/, XrTime /*time*/, XrSpaceLocation* place) {
    if (framesSeen > 0) {
        hangIfNamed("xrLocateSpace");
    }
    place->locationFlags = XR_SPACE_LOCATION_ORIENTATION_VALID_BIT;
    place->pose = kAhead;
    return XR_SUCCESS;
}

XrResult locateEyes(XrSession /*session*/, const XrViewLocateInfo* /*wish*/, XrViewState* state,
                    std::uint32_t /*room*/, std::uint32_t* count, XrView* eyes) {
    *count = 2;
    state->viewStateFlags = XR_VIEW_STATE_ORIENTATION_VALID_BIT;
    eyes[0] = {XR_TYPE_VIEW, nullptr, kAhead, {-54 * kDegree, 40 * kDegree, 44 * kDegree, -55 * kDegree}};
    eyes[1] = {XR_TYPE_VIEW, nullptr, kAhead, {-40 * kDegree, 54 * kDegree, 44 * kDegree, -55 * kDegree}};
    return XR_SUCCESS;
}

XrResult createSwapchain(XrSession /*session*/, const XrSwapchainCreateInfo* wish, Image** made) {
    return inContext([&] {
        Image& image = *(*made = new Image{0, static_cast<int>(wish->width), static_cast<int>(wish->height)});
        glGenTextures(1, &image.texture);
        glBindTexture(GL_TEXTURE_2D, image.texture);
        glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(wish->format), image.width, image.height, 0,
                     GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
        glBindTexture(GL_TEXTURE_2D, 0);
    });
}

XrResult destroySwapchain(Image* image) {
    const GLuint texture = image->texture;
    delete image;
    return inContext([=] { glDeleteTextures(1, &texture); });
}

XrResult listImages(const Image* image, std::uint32_t room, std::uint32_t* count,
                    XrSwapchainImageOpenGLKHR* images) {
    *count = 1;
    if (room > 0) {
        images->image = image->texture;
    }
    return XR_SUCCESS;
}

XrResult acquireImage(XrSwapchain /*swapchain*/, const void* /*wish*/, std::uint32_t* index) {
    return inContext([=] { *index = 0; });
}

XrResult releaseImage() {
    return inContext([] {});
}

XrResult findFunction(XrInstance /*instance*/, const char* name, PFN_xrVoidFunction* found) {
    const auto any = [](auto* function) { return reinterpret_cast<PFN_xrVoidFunction>(function); };
    const std::map<std::string, PFN_xrVoidFunction> functions{
        {"xrGetInstanceProcAddr", any(findFunction)},
        {"xrEnumerateInstanceExtensionProperties", any(listExtensions)},
        {"xrCreateInstance", any(createInstance)},
        {"xrDestroyInstance", any(destroyInstance)},
        {"xrGetInstanceProperties", any(describeInstance)},
        {"xrGetSystem", any(makeHandle)},
        {"xrGetSystemProperties", any(describeSystem)},
        {"xrEnumerateViewConfigurationViews", any(describeEyes)},
        {"xrGetOpenGLGraphicsRequirementsKHR", any(tellNeeds)},
        {"xrCreateSession", any(createSession)},
        {"xrCreateReferenceSpace", any(makeHandle)},
        {"xrCreateActionSet", any(makeHandle)},
        {"xrCreateAction", any(makeHandle)},
        {"xrStringToPath", any(makeHandle)},
        {"xrPollEvent", any(pollEvent)},
        {"xrWaitFrame", any(waitFrame)},
        {"xrEndFrame", any(endFrame)},
        {"xrLocateSpace", any(locateHead)},
        {"xrLocateViews", any(locateEyes)},
        {"xrCreateSwapchain", any(createSwapchain)},
        {"xrDestroySwapchain", any(destroySwapchain)},
        {"xrEnumerateSwapchainImages", any(listImages)},
        {"xrAcquireSwapchainImage", any(acquireImage)},
        {"xrReleaseSwapchainImage", any(releaseImage)}};
    *found = functions.contains(name) ? functions.at(name) : any(succeed);
    return XR_SUCCESS;
}

} // namespace

/// The loader's `XrNegotiateRuntimeRequest`, which Debian 12's headers lack.
struct Negotiation {
    int type;
    std::uint32_t version;
    std::size_t size;
    std::uint32_t interfaceVersion;
    XrVersion apiVersion;
    PFN_xrGetInstanceProcAddr findFunction;
};

extern "C" [[gnu::visibility("default")]] XrResult xrNegotiateLoaderRuntimeInterface(const void* /*loader*/,
                                                                                     Negotiation* answer) {
    answer->interfaceVersion = 1;
    answer->apiVersion = XR_MAKE_VERSION(1, 0, 0);
    answer->findFunction = findFunction;
    return XR_SUCCESS;
}
