#include "app/features/show/show_setup.h"

#include "app/features/show/playlist.h"
#include "app/features/show/show_file.h"
#include "app/paths.h"

#include <QDir>

#include <variant>

namespace periphon {

ShowSetup::ShowSetup(const Document& document, Settings& settings, Notices& notices)
    : document_(document), settings_(settings), notices_(notices) {
    thread_.setMaxThreadCount(1);
    thread_.setExpiryTimeout(-1);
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
    if (!settings_.showFile().isEmpty() || QFileInfo::exists(file_)) {
        open(settings_.showFile().isEmpty() ? file_ : settings_.showFile());
        return;
    }
    const ShowChoice earlier = settings_.showChoice();
    plan_ = {
        .title = earlier.title, .loudestPercent = earlier.loudestPercent, .hasAudience = earlier.hasAudience};
    if (!earlier.files.isEmpty()) {
        add({earlier.files});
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

void ShowSetup::open(const QString& file) {
    run([file] { return readShow(toPath(file)); },
        [this, file](const ShowPlan& plan) {
            plan_ = plan;
            file_ = file;
            ownsFile_ = true;
            settings_.setShowFile(this->file());
        });
}

void ShowSetup::write(const QString& file) {
    const bool keepsOld = file != file_ || !ownsFile_;
    const auto work = [plan = plan_, file, keepsOld, folder = settings_.workFolder(),
                       isOwn = file == settings_.unnamedShow()] {
        if (isOwn) {
            QDir().mkpath(QFileInfo(file).path());
        }
        if (keepsOld) {
            folder.keepUnread(toPath(file));
        }
        writeShow(plan, toPath(file));
        return true;
    };
    run(work, [this, file, before = file_, revision = revision_](bool /*isWritten*/) {
        if (file_ == before) { // or else another show has been opened meanwhile
            file_ = file;
            ownsFile_ = true;
            settings_.setShowFile(this->file());
            if (file != before && revision != revision_) { // those changes went to the old file
                write(file);
            }
        }
    });
}

void ShowSetup::saveAs(const QString& file) {
    write(QFileInfo(file).absoluteFilePath());
}

void ShowSetup::change(const std::function<void(ShowPlan&)>& edit) {
    edit(plan_);
    ++revision_;
    write(file_);
    emit changed();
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
