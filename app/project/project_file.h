// The .periphon file. docs/projects.md lists its keys.
#pragma once

#include "app/project/project.h"

#include <QString>

namespace periphon {

constexpr int kProjectVersion = 4;
constexpr const char* kProjectEnding = ".periphon";
constexpr double kLatestSeconds = 86'400;
constexpr int kMostKeys = 100'000; ///< in one lane

inline constexpr std::array kColourKeys{"orange", "blue", "green", "pink", "yellow", "violet", "teal", "red"};
inline constexpr std::array kYoutubeEqKeys{"off", "16k", "22k"};

/// Judges by the name alone.
inline bool isProjectFile(const QString& file) {
    return file.endsWith(kProjectEnding, Qt::CaseInsensitive);
}

/// Throws InputError.
Project readProject(const std::filesystem::path& file);

/// The file that would be replaced is from a later version of the program.
class NewerProject : public InputError {
public:
    using InputError::InputError;
};

enum class Writing {
    Project,
    OverNewer, ///< the user has agreed to replace a newer version's file
    Recovery   ///< in the user's own folder: with absolute paths, and the original project's path
};

/// The file is either as it was, or whole and new, even after a power cut. Throws InputError.
void writeProject(const Project& project, const std::filesystem::path& file,
                  Writing writing = Writing::Project);

/// The project as it would be read back from `file`, for comparison with a project that was read. Throws
/// InputError.
Project asStored(const Project& project, const std::filesystem::path& file, Writing writing);

/// Changes that could not be written to their project, kept in the user's own folder. The file is also a
/// project.
struct FallbackSave {
    Project base; ///< what the project held
    Project changed;
};
/// Both throw InputError.
FallbackSave readFallbackSave(const std::filesystem::path& file);
void writeFallbackSave(const FallbackSave& fallback, const std::filesystem::path& projectFile,
                       const std::filesystem::path& file);

} // namespace periphon
