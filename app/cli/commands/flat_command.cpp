#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/fonts.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/sound_writing.h"
#include "app/cli/time_option.h"
#include "app/paths.h"
#include "app/programme/views.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace periphon {
namespace {

std::optional<QSize> sizeFrom(const std::string& text) {
    const auto parts = QRegularExpression(R"(^(\d{2,4})[x×](\d{2,4})$)").match(QString::fromStdString(text));
    const QSize size(parts.captured(1).toInt() / 2 * 2, parts.captured(2).toInt() / 2 * 2);
    return size.width() >= 16 && size.height() >= 16 && size.width() <= 4096 && size.height() <= 4096
               ? std::optional(size)
               : std::nullopt;
}

int writeFlat(const Arguments& arguments) {
    const QString name = arguments.required("output");
    FlatExportOptions options{.decoderChoice = decoderChoiceFrom(arguments, {})};
    options.sharpens = options.decoderChoice.sharpens;
    options.allowsDamage = arguments.has("allow-damage");
    options.size =
        arguments.choice("size", sizeFrom, "a size from 16x16 to 4096x4096").value_or(options.size);
    const std::optional<double> field =
        arguments.number("field", Viewpoint::kNarrowestField.value(), Viewpoint::kWidestField.value());
    if (const std::optional<Pose> look = lookFrom(arguments); look || field) {
        const Pose pose = look.value_or(Pose());
        options.fixedView = Viewpoint{{}, pose.roll, field ? Degrees(*field) : Viewpoint::kUsualField}.facing(
            {pose.yaw, pose.pitch.wrapped()});
    }
    const TimeOption givenStart(arguments, "start");
    const TimeOption givenDuration(arguments, "duration");
    const Project project = projectFrom(arguments);
    Programme programme = programmeFrom(arguments, project);
    const std::optional<double> start = givenStart.position(programme.info().timebase());
    if (const std::optional<double> duration = givenDuration.length(programme.frameRate(), 0.01);
        start || duration) {
        Project stretched = programme.project();
        stretched.review.stretch = {start.value_or(0),
                                    duration ? std::optional(start.value_or(0) + *duration) : std::nullopt};
        programme.follow(stretched);
    }
    const auto fonts = programme.info().picture ? nullptr : std::make_unique<Fonts>();
    std::vector<std::filesystem::path> inputs = programme.files();
    inputs.push_back(options.decoderChoice.head.file);
    PendingFile output(toPath(name), arguments.has("force"), inputs);
    tellOfPicture(programme);
    if (QStringList{"png", "jpg", "jpeg"}.contains(QFileInfo(name).suffix().toLower())) {
        printWarnings(exportFlatPicture(programme, options, start.value_or(0), output));
        return 0;
    }
    tellOfSound(programme, project);
    tellIfNotSharpened(options.decoderChoice, programme.order());
    const auto [from, to] = flatStretchOf(programme, options);
    printWarnings(flatExtrasOf(programme, options, containerTypeOf(output.target())).losses);
    printMessage(QString::fromStdString(describeFlatSound(programme, options) + "."));
    printWarnings(withProgress("Exporting", to - from, [&](const ProgressCallback& progress) {
        return exportFlat(programme, options, output, progress);
    }));
    return 0;
}

} // namespace

Command flatCommand() {
    const Options own{sharpenOption(),
                      {"size", "WIDTHxHEIGHT", "1280x720 unless given"},
                      {"start", "TIME", "begin here; the time of a picture"},
                      {"duration", "TIME", "how much to export"},
                      {"field", "DEGREES", "the view's angle across; 100 unless given"},
                      damageOption()};
    return {"flat",
            "MEDIA -o OUT.mp4|OUT.png [options]",
            "Makes an ordinary video with headphone sound, or a picture, of one view.\nIt follows the look "
            "that a project has recorded, unless an angle is given.",
            outputOptions() + own + lookOptions() + mediaOptions() + pictureOptions() + headOptions(),
            1,
            writeFlat};
}

} // namespace periphon
