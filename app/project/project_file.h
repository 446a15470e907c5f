// The .periphon file. docs/projects.md lists its keys.
#pragma once

#include "app/project/project.h"

#include <QString>

namespace periphon {

constexpr int kProjectVersion = 3;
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
    OverNewer, ///< the user has agreed to that
    Recovery   ///< in the user's own folder: with whole paths, and with that of the project itself
};

/// The file is either as it was, or whole and new, even after a power cut. Throws InputError.
void writeProject(const Project& project, const std::filesystem::path& file,
                  Writing writing = Writing::Project);

/// As it would be read back from that file, so that it can be compared with what is. Throws InputError.
Project asStored(const Project& project, const std::filesystem::path& file, Writing writing);

/// Changes that wait for their project. Its file is a project too.
struct Spare {
    Project base; ///< what the project held
    Project changed;
};
/// Both throw InputError.
Spare readSpare(const std::filesystem::path& file);
void writeSpare(const Spare& spare, const std::filesystem::path& projectFile,
                const std::filesystem::path& file);

} // namespace periphon
