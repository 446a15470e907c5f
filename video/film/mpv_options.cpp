#include "video/film/mpv_options.h"

#include <mpv/client.h>

namespace periphon {
namespace {

/// A filter that converts only the rare formats.
std::string planarFilter() {
    std::string formats;
    for (const char* format : planarFormats()) {
        formats += (formats.empty() ? "" : "|") + std::string(format);
    }
    return "lavfi=[format=pix_fmts=" + formats + "]";
}

/// libmpv numbers the tracks of a second file after those of the first.
std::string stackingFilter(const PictureInfo& picture) {
    const int before = picture.secondFile.empty() ? 0 : picture.videoTracks;
    const std::string own = "[vid" + std::to_string(picture.trackNumber) + "]";
    const std::string second = "[vid" + std::to_string(before + picture.secondTrackNumber) + "]";
    return (picture.secondComesFirst ? second + own : own + second) +
           (picture.stacking == PictureInfo::Stacking::SideBySide ? "hstack" : "vstack") + "[vo]";
}

} // namespace

MpvOptions mpvOptionsFor(const PictureInfo& picture, Conversion conversion) {
    MpvOptions options{// The picture alone, on the same timestamps as the sound's demuxer gives.
                       {"vo", "libmpv"},
                       {"aid", "no"},
                       {"sid", "no"},
                       {"demuxer", "lavf"},
                       {"demuxer-lavf-format", picture.demuxer},
                       {"demuxer-lavf-o", "advanced_editlist=1"},
                       {"rebase-start-time", "no"},
                       // No clock of its own.
                       {"pause", "yes"},
                       {"untimed", "yes"},
                       {"framedrop", "no"},
                       {"keep-open", "always"},
                       {"video-timing-offset", "0"},
                       // Ignore the user's mpv configuration, and any other file that the film refers to.
                       {"config", "no"},
                       {"load-scripts", "no"},
                       {"osc", "no"},
                       {"ytdl", "no"},
                       {"load-stats-overlay", "no"},
                       {"load-osd-console", "no"},
                       {"load-auto-profiles", "no"},
                       {"access-references", "no"},
                       {"autoload-files", "no"},
                       {"resume-playback", "no"},
                       {"osd-level", "0"},
                       {"cache", "no"},
                       {"demuxer-max-back-bytes", "0"},
                       // One bilinear pass. The view does the filtering.
                       {"gpu-dumb-mode", "yes"},
                       {"dither", "no"},
                       // The frame as it is, filling the texture.
                       {"keepaspect", "no"},
                       {"video-rotate", "no"}};
    const bool isStacked = picture.stacking != PictureInfo::Stacking::None;
    if (isStacked) { // the filter needs the frames off the graphics card
        options.emplace_back("lavfi-complex", stackingFilter(picture));
    } else {
        options.emplace_back("vid", std::to_string(picture.trackNumber));
    }
    options.emplace_back("hwdec",
                         conversion == Conversion::OpenGl && !isStacked ? "auto-safe" : "auto-copy-safe");
    if (conversion == Conversion::MpvSoftware) {
        options.emplace_back("profile", "sw-fast");
    }
    std::string filters;
    if (conversion == Conversion::InView) {
        filters = planarFilter();
        options.emplace_back("gpu-hwdec-interop", "no");
    } else if (picture.hasHighDynamicRange) {
        // Relabel HDR as SDR, so that the view tone-maps it and libmpv does not. Removing the Dolby Vision
        // label restores the film's own labels, so that filter comes first.
        filters = "format=dolbyvision=no,format=gamma=bt.1886:primaries=bt.709:light=display:sig-peak=1";
    }
    // libmpv would guess primaries for a small picture too, and convert from them, as no other view does.
    const bool isGuessedAlike = picture.matrix == ColourMatrix::Bt709 && !isStacked;
    if (picture.overridesMatrix ||
        (picture.matrix && picture.matrixBasis.kind != Basis::Kind::Tagged && !isGuessedAlike)) {
        filters += std::string(filters.empty() ? "" : ",") +
                   "format=colormatrix=" + (picture.matrix == ColourMatrix::Bt601 ? "bt.601" : "bt.709") +
                   (conversion == Conversion::InView ? "" : ":primaries=bt.709");
    }
    options.emplace_back("vf", filters);
    return options;
}

PlanarFrame frameFormatOf(const mpv_node& parameters) {
    std::map<std::string, std::string> text;
    for (int index = 0; parameters.format == MPV_FORMAT_NODE_MAP && index < parameters.u.list->num; ++index) {
        if (const mpv_node& value = parameters.u.list->values[index]; value.format == MPV_FORMAT_STRING) {
            text[parameters.u.list->keys[index]] = value.u.string;
        }
    }
    using enum ColourCoding::Matrix;
    using enum ColourCoding::Transfer;
    const std::string& matrix = text["colormatrix"];
    const std::string& siting = text["chroma-location"];
    return {.bits = bitsOfFormat(text["pixelformat"].c_str()),
            .colour = {text["pixelformat"].starts_with("gbr")                     ? Rgb
                       : matrix == "bt.601"                                       ? Bt601
                       : matrix.starts_with("bt.2020") || matrix == "dolbyvision" ? Bt2020
                                                                                  : Bt709,
                       text["colorlevels"] == "full",
                       text["gamma"] == "pq"    ? Pq
                       : text["gamma"] == "hlg" ? Hlg
                                                : Sdr,
                       text["primaries"] == "bt.2020"},
            .isChromaLeft = siting != "mpeg1/jpeg",
            .isChromaTop = siting == "uhd" || siting == "top-left"};
}

} // namespace periphon
