#include "app/session/programme.h"

#include "app/demo/demo_sound.h"
#include "app/demo/instruments.h"
#include "app/paths.h"
#include "engine/media/field_reader.h"
#include "engine/media/file_name.h"

namespace periphon {
namespace {

MediaInfo demoInfo() {
    const FieldShape shape{demo::kOrder};
    return {SoundInfo{{{}, 0, shape.channels(), demo::kSampleRate, "synthesised", 0, demo::kLengthSeconds},
                      shape}};
}

} // namespace

Programme::Programme(Source source)
    : source_(std::move(source)), info_(source_.isDemo ? demoInfo() : probe(source_.request)) {}

QString Programme::title() const {
    if (source_.isDemo) {
        return "Demo";
    }
    const MediaRequest& request = source_.request;
    return toText(request.media.filename()) +
           (request.audio.empty() ? "" : " + " + toText(request.audio.filename()));
}

QString Programme::describeSound() const {
    return info_.sound ? QString::fromStdString(describe(*info_.sound)) : "no sound";
}

void Programme::requireSound() const {
    if (!info_.sound) {
        const auto reason = std::ranges::find(info_.warnings, "unplayable-sound", &Warning::code);
        throw InputError(reason != info_.warnings.end()
                             ? reason->message
                             : quotedName(source_.request.media) + " holds no sound.");
    }
}

std::unique_ptr<FieldSource> Programme::openSound() const {
    if (source_.isDemo) {
        return demo::openSound();
    }
    return info_.sound ? openField(*info_.sound) : std::make_unique<NoSound>();
}

} // namespace periphon
