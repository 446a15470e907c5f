#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/paths.h"

namespace periphon {
namespace {

QString roomNames() {
    QStringList names{"none"};
    for (const BuiltInRoom& room : kBuiltInRooms) {
        names << room.name;
    }
    return names.join(", ");
}

RoomSettings::Choice roomFrom(const Arguments& arguments) {
    const std::string name = plainKey(arguments.text("room"));
    const std::optional<ChannelInterpretation> interpretation =
        arguments.choice("room-format", interpretationFromKey, "ambix, n3d, fuma, tbe or a-format");
    if (!name.empty() && name != "none" && std::ranges::count(kBuiltInRooms, name, &BuiltInRoom::name) == 0) {
        return {{}, fileOf(arguments, "room", roomNames()), interpretation};
    }
    if (interpretation) {
        throw UsageError("--room-format is for a room that is a file.");
    }
    return {name == "none" ? "" : name};
}

int pan(const Arguments& arguments) {
    if (arguments.file().isEmpty()) {
        throw UsageError("Name a stem.");
    }
    Stem stem{{1, toPath(arguments.file())}};
    stem.direction.resting = {Degrees(arguments.number("azimuth", -360, 360).value_or(0)),
                              Degrees(arguments.number("elevation", -90, 90).value_or(0))};
    Project project{.recalls = false};
    project.mix.room.choice = roomFrom(arguments);
    arguments.required("order");
    project.mix.order = arguments.integer("order", 1, kMaxOrder).value();
    for (const FaderRange& range : kFaders) {
        stem.lane(range.fader).resting =
            arguments.number(QString(range.key).replace('_', '-'), range.lowest, range.highest)
                .value_or(range.usual);
    }
    arguments.required("output");
    if (!arguments.has("width")) {
        stem.lane(Fader::Width).resting = usualWidthOf(probeLayer(stem.sound).channels());
    }
    project.mix.stems = {stem};
    writeDelivery(arguments, project, "Panning", [depth = depthFrom(arguments)](const Programme& programme) {
        return makeFieldWavJob(programme, {.depth = depth});
    });
    return 0;
}

} // namespace

Command panCommand() {
    const Options own{{"order", "N", "of the field, from 1 to 7"},
                      {"azimuth", "DEGREES", "to the left (+) or right (-)"},
                      {"elevation", "DEGREES", "up (+) or down (-)"},
                      {"gain", "DB", "before both the direct sound and the reverb"},
                      {"distance", "METRES", "from 0.25 to 100; 1 unless given"},
                      {"blur", "0..1", "widens it; at 1 it has no direction"},
                      {"width", "DEGREES", "from left to right; 60 for stereo and 90 for four channels"},
                      {"room", "NAME|FILE", roomNames() + ", or an ambisonic room response"},
                      {"room-format", "FORMAT", "of that file, as --format; otherwise detected"},
                      {"reverb-width", "0..1", "from the stem's own side to all round; 0.7 unless given"},
                      bitsOption()};
    return {
        "pan",
        "STEM -o OUT --order N [options]",
        "Places a mono, stereo or four-channel stem in an ambiX field.\nA room makes it longer, by its tail.",
        outputOptions() + own,
        1,
        pan};
}

} // namespace periphon
