#include "engine/read/codecs/iamf_decoder.h"

#include "engine/base/file_name.h"

namespace periphon {
namespace {

constexpr std::int64_t kUnitsBetweenCheckpoints = 256;

/// What the codec needs, or more if the file asks for it.
int preRollOf(const iamf::CodecConfig& config) {
    constexpr int kOpusSamples = 3840;
    const int needed = config.codec == iamf::Codec::Opus
                           ? (kOpusSamples + config.frameSamples - 1) / config.frameSamples
                       : config.codec == iamf::Codec::Aac ? 1
                                                          : 0;
    return std::clamp(std::max(-config.roll, needed), 0, 32);
}

} // namespace

IamfDecoder::IamfDecoder(const TrackInfo& info) try
    : TrackDecoder(info), iamf_(*track().iamf), file_(info.path),
      plan_(iamf::planMix(iamf_.sequence->descriptors, iamf_.mix(), iamf_.rendering)),
      frameSamples_(plan_.parts.front().config.frameSamples) {
    if (const FileStamp now = FileStamp::of(info.path);
        now != iamf_.stamp && !(now.identity == iamf_.stamp.identity && now.size > iamf_.stamp.size)) {
        throw changedOnDisk(info.path);
    }
    for (std::size_t index = 0; const iamf::MixPlan::Part& part : plan_.parts) {
        const AudioView decoded = mixer_.decoded(index++);
        for (int place = 0, channel = 0; const int width : part.widths) {
            substreams_.push_back({part.element.substreams.at(place++),
                                   decoded.channelRange(channel, width),
                                   {part.config, width}});
            channel += width;
        }
    }
    checkpoints_.emplace(0, parameters_);
    takeUnit(0);
    needsHistory_ = parameters_.needsHistory();
    nextUnit_ = INT64_MAX;
} catch (const iamf::Fault& fault) {
    throw InputError(quotedName(info.path) + " " + fault.what() + ".");
}

int IamfDecoder::read(AudioView out) {
    auto done = static_cast<int>(std::clamp<std::int64_t>(iamf_.delay - position_, 0, out.frames()));
    silence(out.first(done));
    for (position_ += done; done < out.frames();) {
        const std::int64_t sample = position_ - iamf_.delay + iamf_.start;
        if (sample >= iamf_.end || !decodeUnit(sample / frameSamples_)) {
            break;
        }
        const auto first = static_cast<int>(sample % frameSamples_);
        const auto count = static_cast<int>(
            std::min<std::int64_t>({out.frames() - done, frameSamples_ - first, iamf_.end - sample}));
        copy(mixed_.slice(first, count), out.from(done));
        position_ += count;
        done += count;
    }
    return done;
}

bool IamfDecoder::decodeUnit(std::int64_t unit) {
    if (unit == mixedUnit_) {
        return true;
    }
    int preRoll = 0;
    for (const iamf::MixPlan::Part& part : plan_.parts) {
        preRoll = std::max(preRoll, preRollOf(part.config));
    }
    if ((unit < nextUnit_ || unit > nextUnit_ + preRoll) &&
        !goTo(std::max<std::int64_t>(0, unit - preRoll))) {
        return false;
    }
    while (nextUnit_ <= unit) {
        if (!takeUnit(nextUnit_)) {
            return false;
        }
        decodeSubstreams();
    }
    mixed_ = mixer_.mix(parameters_);
    mixedUnit_ = unit;
    return true;
}

bool IamfDecoder::goTo(std::int64_t unit) {
    const auto checkpoint = needsHistory_ ? std::prev(checkpoints_.upper_bound(unit)) : checkpoints_.begin();
    parameters_ = checkpoint->second;
    for (nextUnit_ = needsHistory_ ? checkpoint->first : unit; nextUnit_ < unit;) {
        if (!takeUnit(nextUnit_)) {
            return false;
        }
    }
    for (Substream& substream : substreams_) {
        substream.decoder.reset();
    }
    return true;
}

bool IamfDecoder::takeUnit(std::int64_t unit) {
    if (needsHistory_ && unit % kUnitsBetweenCheckpoints == 0) {
        checkpoints_.emplace(unit, parameters_);
    }
    const iamf::Sequence::Unit place = iamf_.sequence->units.at(unit);
    bytes_.resize(place.size);
    file_.seek(static_cast<std::int64_t>(place.start));
    const std::int64_t count = file_.read(bytes_);
    if (count < 0 && file_.wasWrittenOver()) {
        return false;
    }
    for (Substream& substream : substreams_) {
        substream.payload = {};
    }
    parameters_.beginUnit(unit * frameSamples_);
    std::string_view rest = std::string_view(bytes_).substr(0, std::max<std::int64_t>(count, 0));
    for (int left = iamf::kMaxObusPerUnit;
         const std::optional<iamf::Obu> obu = left > 0 ? iamf::takeObu(rest) : std::nullopt; --left) {
        if (obu->type == iamf::ObuType::Parameters && !parameters_.takeBlock(obu->payload)) {
            warn("damaged-sound", "has damaged automation; its usual gains stand in there");
        }
        for (Substream& substream : substreams_) {
            substream.payload = obu->type == iamf::ObuType::Frame && obu->substream == substream.id
                                    ? obu->payload
                                    : substream.payload;
        }
    }
    nextUnit_ = unit + 1;
    return true;
}

void IamfDecoder::decodeSubstreams() {
    const auto decode = [this](int index) {
        Substream& substream = substreams_[index];
        substream.decodedFrames = substream.decoder.decode(substream.payload, substream.out);
    };
    loop_.run(static_cast<int>(substreams_.size()), decode);
    const std::int64_t wanted =
        std::min<std::int64_t>(frameSamples_, iamf_.end - (nextUnit_ - 1) * frameSamples_);
    if (std::ranges::any_of(substreams_,
                            [=](const Substream& each) { return each.decodedFrames < wanted; })) {
        warnOfDamage();
    }
}

} // namespace periphon
