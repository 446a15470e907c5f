// The .periphon-show file. docs/host.md lists its keys.
#pragma once

#include "app/features/show/show_changes.h"

#include <QImage>

namespace periphon {

constexpr int kShowVersion = 1;
constexpr const char* kShowEnding = ".periphon-show";

inline bool isShowFile(const QString& file) {
    return file.endsWith(kShowEnding, Qt::CaseInsensitive);
}

/// Both throw InputError. A file that is written is either as it was, or whole and new.
ShowPlan readShow(const std::filesystem::path& file);
void writeShow(const ShowPlan& plan, const std::filesystem::path& file);

/// Makes the changes in what the file holds now, under a lock, and returns the result. With no file yet, the
/// last change's outcome is written whole. Throws InputError.
ShowPlan changeShow(const std::filesystem::path& file, const std::vector<ShowChange>& changes);

/// Returns the image scaled down to fit `room`, or a null image if the file cannot be read.
QImage readCardImage(const std::filesystem::path& file, QSize room);

} // namespace periphon
