// Preloaded into the player, it makes the real libmpv upload its frames through pixel buffer objects, as
// another version might. `PlaneTap` cannot read those uploads.
#include <dlfcn.h>
#include <mpv/client.h>

int mpv_initialize(mpv_handle* ctx) {
    mpv_set_option_string(ctx, "opengl-pbo", "yes");
    return reinterpret_cast<int (*)(mpv_handle*)>(dlsym(RTLD_NEXT, "mpv_initialize"))(ctx);
}
