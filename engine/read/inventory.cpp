#include "engine/read/inventory.h"

#include "engine/read/file_reader.h"

namespace periphon {

Inventory takeInventory(const std::filesystem::path& path) {
    std::string head(16, 0);
    if (std::error_code error; is_regular_file(path, error)) { // a pipe would never answer
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    }
    const std::array readers{&iamfReader(), &wavpackReader(), &ffmpegReader()};
    const FileReader* reader =
        *std::ranges::find_if(readers, [&](const FileReader* each) { return each->takes(head); });
    Inventory inventory = reader->list(path);
    for (TrackInfo& track : inventory.tracks) {
        track.reader = track.reader != nullptr ? track.reader : reader;
    }
    return inventory;
}

} // namespace periphon
