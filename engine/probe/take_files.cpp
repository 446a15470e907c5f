#include "engine/probe/take_files.h"

#include "engine/base/text.h"
#include "engine/base/text_file.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/file_tags.h"
#include "engine/probe/neighbours.h"

#include <fstream>
#include <regex>
#include <set>

namespace periphon {
namespace {

using ChannelNames = std::vector<std::string>;

/// Enough for the widest sound with a safety copy of each file.
constexpr std::size_t kMostFilesExamined = 2 * kMaxSoundChannels + 2;

/// What a file's name says, as in "Scene-T001_Tr1.WAV", "..._Tr3_4", "..._TrL_R", "..._Tr1_D" or "..._2".
struct InputName {
    std::string take;
    int first = 0; ///< the number of its first input; 0 if it has none
    bool isOfRecorder = false;
    bool isMix = false;
    bool isCopy = false;

    bool isAside() const { return isMix || isCopy; }
};

InputName inputNameOf(const std::filesystem::path& path, int channels) {
    static const std::regex recorded(
        R"((.*)[_ .-](?:tr(\d{1,2})(?:[_-]\d{1,2})?|(trl[_-]?r|tr[lr]|lr))(_d)?)");
    static const std::regex numbered(R"((.*\D|)(\d{1,3})(_d)?)");
    const std::string stem = tags::lowerCase(utf8Of(path.stem()));
    std::smatch parts;
    if (std::regex_match(stem, parts, recorded)) {
        const int number = parts[2].matched ? std::stoi(parts[2]) : 0;
        const bool namesTwo = channels == 2 && number % 10 == number / 10 + 1 && number > 10; // "Tr34"
        return {parts[1], namesTwo ? number / 10 : number, true, parts[3].matched, parts[4].matched};
    }
    if (std::regex_match(stem, parts, numbered)) {
        return {parts[1], std::stoi(parts[2]), false, false, parts[3].matched};
    }
    return {stem};
}

/// A file with what its name and its tags say.
struct Neighbour {
    std::filesystem::path path;
    InputName name;
    tags::FileSet set;
    ChannelNames listedNames;
    Inventory inventory;

    explicit Neighbour(const std::filesystem::path& file) : path(file), name(inputNameOf(file, 1)) {
        if (std::error_code error; !is_regular_file(file, error)) { // a pipe would never answer
            return;
        }
        std::ifstream stream(file, std::ios::binary);
        const tags::FileTags own = tags::readFileTags(stream);
        set = own.fileSet;
        listedNames = own.channelNames;
        std::erase(listedNames, ""); // a lone name may stand where it would in a polyphonic file
        listedNames = listedNames.empty() ? tags::zoomNames(own.bextDescription) : listedNames;
    }
};

/// The files of the same type that may be of the take, those whose names start most like its own first.
std::vector<std::filesystem::path> candidatesFor(const Neighbour& own) {
    const std::string ownText = tags::lowerCase(utf8Of(own.path.filename()));
    std::multimap<std::size_t, std::filesystem::path, std::greater<>> byLikeness;
    for (const std::filesystem::path& path : neighboursOf(own.path)) {
        const std::string text = tags::lowerCase(utf8Of(path.filename()));
        const std::size_t shared = std::ranges::mismatch(ownText, text).in1 - ownText.begin();
        if (tags::extensionOf(path) == tags::extensionOf(own.path) &&
            (shared >= own.name.take.size() || !own.set.family.empty())) {
            byLikeness.emplace(shared, path);
        }
    }
    std::vector<std::filesystem::path> paths;
    for (const auto& [shared, path] : byLikeness) {
        paths.push_back(path);
    }
    paths.resize(std::min(paths.size(), kMostFilesExamined));
    return paths;
}

/// The family decides where both files have one. The mix and the safety copies may have a family of their
/// own.
bool areOfOneTake(const Neighbour& one, const Neighbour& other) {
    const bool areNamedAlike = one.name.take == other.name.take;
    if (one.set.family.empty() || other.set.family.empty()) {
        return areNamedAlike;
    }
    return one.set.family == other.set.family ||
           (areNamedAlike && (one.name.isAside() || other.name.isAside()));
}

std::vector<Neighbour> membersOfTake(const Neighbour& own, const TrackInfo& track) {
    std::vector<Neighbour> members;
    std::set<std::pair<int, bool>> indexes;
    for (const std::filesystem::path& path : candidatesFor(own)) {
        const bool isNamedAlike = inputNameOf(path, 1).take == own.name.take;
        const bool hasAll =
            own.set.total > 0 && std::ranges::count(members, false, [](const Neighbour& member) {
                                     return member.name.isCopy;
                                 }) >= own.set.total;
        if (!isNamedAlike && (own.set.family.empty() || hasAll)) {
            continue;
        }
        Neighbour other(path);
        if (!areOfOneTake(own, other)) {
            continue;
        }
        // A duplicate of a file, under another name, repeats its index.
        const bool isRepeat =
            other.set.index > 0 && !indexes.emplace(other.set.index, other.name.isAside()).second;
        const std::optional<Inventory> part =
            isRepeat && !isNamedAlike ? std::nullopt : matchingPart(track, path);
        if (part && part->tracks.front().channels() <= 2) {
            other.name = inputNameOf(path, part->tracks.front().channels());
            other.inventory = *part;
            members.push_back(other);
        }
    }
    return members;
}

bool isNameOfMix(const std::string& name) {
    return nameHasWord(name, {"mixl", "mixr"}) ||
           (nameHasWord(name, {"mix"}) && nameHasWord(name, {"l", "r", "left", "right"}));
}

/// Each file may list the names of the whole take.
void shareOutNames(const ChannelNames& all, std::vector<TakeFile>& files) {
    int channels = 0;
    for (const TakeFile& file : files) {
        channels += file.isInput ? file.track.channels() : 0;
    }
    auto next = all.begin();
    for (TakeFile& file : files) {
        if (file.isInput && std::ssize(all) == channels) {
            file.nameChannels({next, next + file.track.channels()});
            next += file.track.channels();
        }
    }
}

} // namespace

void TakeFile::nameChannels(ChannelNames names) {
    names.resize(track.channels());
    track.name = shortened(names.front(), 80);
    track.channelNames = std::move(names);
}

bool nameHasWord(const std::string& name, std::initializer_list<std::string_view> words) {
    const std::vector<std::string> own = tags::split(tags::lowerCase(name), " -_.()0123456789");
    return std::ranges::find_first_of(own, words) != own.end();
}

TakeFiles takeFilesOf(const TrackInfo& own) {
    if (own.channels() > 2) {
        return {};
    }
    const Neighbour opened(own.path);
    TakeFiles take{.total = opened.set.total,
                   .isOfRecorder = opened.name.isOfRecorder || !opened.set.family.empty()};
    if (!take.isOfRecorder && opened.listedNames.empty()) {
        return {};
    }
    std::vector<Neighbour> members = membersOfTake(opened, own);
    const bool areNumbered = std::ranges::all_of(members, [&](const Neighbour& member) {
        return member.name.take == opened.name.take && (member.name.first > 0 || member.name.isMix);
    });
    for (Neighbour& member : members) {
        const bool hasOwnNames = std::ssize(member.listedNames) == member.inventory.tracks.front().channels();
        member.name.first = areNumbered || member.set.index == 0 ? member.name.first : member.set.index;
        member.name.isMix = member.name.isMix || (take.isOfRecorder && hasOwnNames &&
                                                  std::ranges::any_of(member.listedNames, isNameOfMix));
    }
    std::ranges::sort(members, {}, [](const Neighbour& member) {
        return std::tuple(member.name.isCopy, member.name.isMix, member.name.first, member.path);
    });
    for (const Neighbour& member : members) {
        TakeFile& file = take.files.emplace_back(
            TakeFile{member.inventory.tracks.front(), member.inventory.warnings, member.name.first,
                     !member.name.isAside(), member.path.filename() == own.path.filename()});
        file.nameChannels(std::ssize(member.listedNames) == file.track.channels() ? member.listedNames
                                                                                  : ChannelNames());
    }
    if (std::ranges::none_of(take.files, &TakeFile::isOpened)) {
        return {};
    }
    shareOutNames(members.front().listedNames, take.files);
    return take;
}

} // namespace periphon
