#include "app/features/show/show_setup.h"

#include "app/features/show/playlist.h"
#include "app/features/show/show_file.h"
#include "app/paths.h"

#include <QDir>

#include <variant>

namespace periphon {

/// The show that was last open; empty for the unnamed show.
constexpr const char* kShowFileKey = "show/file";
namespace {

/// The user cannot repair the unnamed show, so a damaged file is removed after a copy has been kept.
void setAsideIfDamaged(const QString& file, const WorkFolder& folder) {
    QDir().mkpath(QFileInfo(file).path());
    try {
        readShow(toPath(file));
    } catch (const InputError&) {
        folder.keepUnread(toPath(file));
        QFile::remove(file);
    }
}

} // namespace

ShowSetup::ShowSetup(const Document& document, Settings& settings, Notices& notices)
    : document_(document), settings_(settings), notices_(notices) {
    thread_.setMaxThreadCount(1);
    thread_.setExpiryTimeout(-1);
    pollTimer_.callOnTimeout(this, &ShowSetup::pickUpChanges);
}

template <typename Work, typename Use>
void ShowSetup::run(Work work, Use use) {
    using Outcome = std::variant<std::invoke_result_t<Work>, std::string>;
    const auto attempt = [work]() -> Outcome {
        try {
            return work();
        } catch (const std::exception& error) {
            return error.what();
        }
    };
    ++jobs_;
    whenDone(inBackground(thread_, attempt), this, [this, use](const Outcome& outcome) {
        --jobs_;
        if (outcome.index() == 0) {
            notices_.withdraw("show");
            use(std::get<0>(outcome));
        } else {
            notices_.post({"show", QString::fromStdString(std::get<1>(outcome))});
        }
        emit changed();
    });
}

void ShowSetup::resume() {
    if (std::exchange(hasResumed_, true)) {
        return;
    }
    pollTimer_.start(std::chrono::milliseconds(500));
    if (const QString last = settings_.text(kShowFileKey); !last.isEmpty() || QFileInfo::exists(file_)) {
        open(last.isEmpty() ? file_ : last);
        return;
    }
    // Older settings describe a show themselves. That show becomes the unnamed one.
    plan_ = {.title = settings_.textWithCommas("show/title"),
             .loudestPercent =
                 settings_.integer("show/volume-cap", 5, kLoudestVolumePercent, ShowPlan().loudestPercent),
             .hasAudience = settings_.flag("show/audience")};
    if (const QString files = settings_.textWithCommas("show/files"); !files.isEmpty()) {
        add({files});
    }
}

bool ShowSetup::takeFile(const QString& file) {
    if (isShowFile(file)) {
        resume();
        open(QFileInfo(file).absoluteFilePath());
        emit fileTaken();
    }
    return isShowFile(file);
}

void ShowSetup::useFile(const QString& file) {
    file_ = file;
    unsaved_ = std::make_shared<std::vector<ShowChange>>();
    ++revision_;
    settings_.store(kShowFileKey, this->file());
}

void ShowSetup::open(const QString& file) {
    run([file] { return readShow(toPath(file)); },
        [this, file](const ShowPlan& plan) {
            plan_ = plan;
            useFile(file);
        });
}

void ShowSetup::saveAs(const QString& file) {
    const QString whole = QFileInfo(file).absoluteFilePath();
    const auto work = [plan = plan_, whole, folder = settings_.workFolder()] {
        folder.keepUnread(toPath(whole));
        writeShow(plan, toPath(whole));
        return plan;
    };
    run(work, [this, whole, before = file_, revision = revision_](const ShowPlan& written) {
        if (file_ == before) { // no other show was opened meanwhile
            const bool hasChanged = revision != revision_;
            useFile(whole);
            if (hasChanged && whole != before) { // those changes went to the old file
                save({written, plan_});
            }
        }
    });
}

void ShowSetup::change(const std::function<void(ShowPlan&)>& edit) {
    const ShowPlan before = plan_;
    edit(plan_);
    save({before, plan_});
    emit changed();
}

void ShowSetup::save(const ShowChange& change) {
    const auto work = [change, file = file_, unsaved = unsaved_, folder = settings_.workFolder(),
                       isUnnamed = file_ == unnamedFile_] {
        unsaved->push_back(change);
        if (isUnnamed) {
            setAsideIfDamaged(file, folder);
        }
        ShowPlan merged = changeShow(toPath(file), *unsaved);
        unsaved->clear();
        return merged;
    };
    run(work, [this, revision = ++revision_](const ShowPlan& merged) {
        if (revision == revision_) { // otherwise the later change updates the plan
            plan_ = merged;
            settings_.store(kShowFileKey, file());
        }
    });
}

void ShowSetup::pickUpChanges() {
    if (isBusy() || std::exchange(isPolling_, true)) {
        return;
    }
    struct Found {
        FileStamp stamp;
        std::optional<ShowPlan> plan;
    };
    const auto look = [file = toPath(file_), seen = stampSeen_, unsaved = unsaved_] {
        Found found{FileStamp::of(file)};
        try {
            if (found.stamp != seen && unsaved->empty()) {
                found.plan = readShow(file);
            }
        } catch (const std::exception&) { // the next change reports it
        }
        return found;
    };
    whenDone(inBackground(thread_, look), this, [this, revision = revision_](const Found& found) {
        isPolling_ = false;
        if (revision == revision_) {
            stampSeen_ = found.stamp;
            if (found.plan) {
                plan_ = *found.plan;
                emit changed();
            }
        }
    });
}

void ShowSetup::add(const QStringList& paths) {
    const auto list = [paths] {
        std::vector<std::filesystem::path> files;
        for (const QString& path : paths) {
            std::ranges::copy(readPlaylist(toPath(path)), std::back_inserter(files));
        }
        return files;
    };
    run(list, [this](const std::vector<std::filesystem::path>& files) {
        if (plan_.files.size() + files.size() > kLongestPlaylist) {
            notices_.post({"show", tr("A playlist holds up to %1 files.").arg(kLongestPlaylist)});
        } else {
            change([&](ShowPlan& plan) { plan.files.insert(plan.files.end(), files.begin(), files.end()); });
        }
    });
}

void ShowSetup::move(int from, int to) {
    if (from != to && std::min(from, to) >= 0 && std::max(from, to) < std::ssize(plan_.files)) {
        change([=](ShowPlan& plan) {
            const std::filesystem::path file = plan.files[from];
            plan.files.erase(plan.files.begin() + from);
            plan.files.insert(plan.files.begin() + to, file);
        });
    }
}

void ShowSetup::start() {
    resume();
    if (isBusy()) {
        connect(this, &ShowSetup::changed, this, &ShowSetup::start,
                static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
        return;
    }
    ShowPlan plan = plan_;
    const Project& open = document_.project();
    if (const std::filesystem::path& film = open.origin.file.empty() ? open.request.media : open.origin.file;
        plan.files.empty() && !film.empty()) {
        plan.files = {absolute(film)};
    }
    emit startWanted(plan);
}

} // namespace periphon
