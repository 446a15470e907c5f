#include "app/features/show/show_feature.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/session/poster.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/number_row.h"
#include "app/widgets/theme.h"

#include <QDropEvent>
#include <QFileInfo>
#include <QMimeData>

namespace periphon {
namespace {

/// The films in order, each with a picture. Rows can be dragged, and files dropped on it.
class PlaylistView final : public QListWidget {
public:
    explicit PlaylistView(ShowFeature& feature) : feature_(feature) {
        setAccessibleName(tr("Playlist"));
        setToolTip(tr("Drag to reorder. Double-click to see a film."));
        setIconSize({64, 36});
        setFocusPolicy(Qt::TabFocus);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setDragDropMode(DragDrop);
        setMinimumHeight(96);
        connect(this, &QListWidget::itemActivated, this, [this] {
            feature_.loader.openFile(feature_.setup.plan().files.at(currentRow()), {.playing = false});
        });
    }

    QSize sizeHint() const override { return {200, 96}; }

    void showFiles() {
        const std::vector<std::filesystem::path>& files = feature_.setup.plan().files;
        setRowCount(*this, static_cast<int>(files.size()));
        for (int row = 0; row < count(); ++row) {
            const std::filesystem::path& file = files[row];
            const auto [poster, isNew] = posters_.try_emplace(file);
            if (isNew) {
                QPixmap blank(iconSize());
                blank.fill(colours::kGroove);
                poster->second.icon = blank;
                drawPoster(file, feature_.settings, this,
                           [this, file](const QImage& image) { takePoster(file, image); });
            }
            item(row)->setText(QString::number(row + 1) + "  " + toText(file.filename()) +
                               (poster->second.isBroken ? tr("\ncannot be opened") : ""));
            item(row)->setIcon(poster->second.icon);
        }
    }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override { dragMoveEvent(event); }
    void dragMoveEvent(QDragMoveEvent* event) override {
        event->setDropAction(Qt::CopyAction); // after a move, the source would delete what was dragged
        event->setAccepted(event->source() == this || event->mimeData()->hasUrls());
    }
    void dropEvent(QDropEvent* event) override {
        event->setDropAction(Qt::CopyAction);
        event->accept();
        if (event->source() == this) {
            const QModelIndex target = indexAt(event->position().toPoint());
            const int to = target.isValid() ? target.row() : count() - 1;
            feature_.setup.move(currentRow(), to);
            setCurrentRow(to);
            return;
        }
        QStringList files;
        std::ranges::transform(event->mimeData()->urls(), std::back_inserter(files), &QUrl::toLocalFile);
        files.removeIf(
            [this](const QString& file) { return file.isEmpty() || feature_.setup.takeFile(file); });
        if (!files.isEmpty()) {
            feature_.setup.add(files);
        }
    }

private:
    struct Poster {
        QIcon icon;
        bool isBroken = false;
    };

    void takePoster(const std::filesystem::path& file, const QImage& image) {
        Poster& poster = posters_[file];
        poster.isBroken = image.isNull();
        if (!image.isNull()) {
            poster.icon = QPixmap::fromImage(
                image.scaled(2 * iconSize(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
        }
        showFiles();
    }

    ShowFeature& feature_;
    std::map<std::filesystem::path, Poster> posters_;
};

void addPlaylist(Panel& panel, QVBoxLayout& column, ShowFeature& feature) {
    ShowSetup& setup = feature.setup;
    auto* list = new PlaylistView(feature);
    QLabel* hint =
        plainLabel("quiet", Panel::tr("Add the films, in order. With none, the show plays what is open."));
    QPushButton* add = plainButton(Panel::tr("Add films…"), [&] {
        askForFiles(
            *panel.window(), Panel::tr("Add films to the show"),
            Panel::tr("Films, projects and playlists (%1 *.m3u *.m3u8 *.txt)").arg(openablePatterns()),
            setup.plan().files.empty() ? feature.loader.projectName() : toText(setup.plan().files.back()),
            QFileDialog::ExistingFiles, [&setup](const QStringList& files) { setup.add(files); });
    });
    const auto mover = [&](const QString& name, const char* icon, int step) {
        QPushButton* button = named(name, plainButton({}, [=, &setup] {
                                        const int to =
                                            std::clamp(list->currentRow() + step, 0, list->count() - 1);
                                        setup.move(list->currentRow(), to);
                                        list->setCurrentRow(to);
                                    }));
        button->setIcon(themeIcon(icon));
        button->setIconSize({12, 12});
        button->setToolTip(name);
        return button;
    };
    const std::array ofRow{mover(Panel::tr("Play it earlier"), "up", -1),
                           mover(Panel::tr("Play it later"), "down", 1),
                           plainButton(Panel::tr("Remove"), [list, &setup] {
                               setup.change([row = list->currentRow()](ShowPlan& plan) {
                                   plan.files.erase(plan.files.begin() + row);
                               });
                           })};
    column.addWidget(hint);
    column.addWidget(list, 1);
    column.addWidget(rowOf({add, ofRow[0], ofRow[1], ofRow[2]}));
    const auto showButtons = [=] {
        for (QPushButton* button : ofRow) {
            button->setEnabled(list->currentRow() >= 0);
        }
    };
    QObject::connect(list, &QListWidget::currentRowChanged, &panel, showButtons);
    keepUpdated(panel, setup, &ShowSetup::changed, [=] {
        list->showFiles();
        hint->setHidden(list->count() > 0);
        showButtons();
    });
}

void addShowOptions(Panel& panel, QFormLayout& form, const Shell& shell, ShowSetup& setup) {
    QLineEdit* title = panelLineEdit(Panel::tr("Title"), Panel::tr("shown before the films"));
    title->setMaxLength(200);
    QObject::connect(title, &QLineEdit::textEdited, &panel,
                     [&](const QString& text) { setup.change([&](ShowPlan& plan) { plan.title = text; }); });
    const auto setImage = [&setup](const std::filesystem::path& file) {
        setup.change([&](ShowPlan& plan) { plan.cardImage = file; });
    };
    QPushButton* image = named(
        Panel::tr("Card image or logo"), plainButton({}, [setImage, &panel, &setup] {
            askForFile(*panel.window(), Panel::tr("Choose an image or a logo for the card"),
                       Panel::tr("Images (*.png *.jpg *.jpeg *.svg)"), setup.plan().cardImage, setImage);
        }));
    image->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QPushButton* noImage =
        named(Panel::tr("Remove the image"), plainButton(Panel::tr("None"), [setImage] { setImage({}); }));
    form.addRow(Panel::tr("Title"), title);
    form.addRow(Panel::tr("Card image"), rowOf({image, noImage}));
    auto* cap = new NumberRow(
        form, Panel::tr("Volume cap"), {5, kLoudestVolumePercent, 5, 0, " %"}, [&](double percent) {
            setup.change([=](ShowPlan& plan) { plan.loudestPercent = static_cast<int>(percent); });
        });
    QCheckBox* follows = plainCheckBox(Panel::tr("The picture follows the head"), [&](bool on) {
        setup.change([=](ShowPlan& plan) { plan.followsHead = on; });
    });
    QCheckBox* audience = plainCheckBox(Panel::tr("Second screen for the audience"), [&](bool on) {
        setup.change([=](ShowPlan& plan) { plan.hasAudience = on; });
    });
    form.addRow(follows);
    form.addRow(audience);
    const QAction* usuallyFollows = shell.offeredAction("follow-head");
    const auto show = [=, &setup] {
        const ShowPlan& plan = setup.plan();
        if (title->text() != plan.title) {
            title->setText(plan.title);
        }
        image->setText(plan.cardImage.empty() ? Panel::tr("Choose…")
                                              : literalMenuText(toText(plan.cardImage.filename())));
        noImage->setHidden(plan.cardImage.empty());
        cap->showValue(plan.loudestPercent);
        follows->setChecked(plan.followsHead.value_or(usuallyFollows->isChecked()));
        audience->setChecked(plan.hasAudience);
    };
    keepUpdated(panel, setup, &ShowSetup::changed, show);
    QObject::connect(usuallyFollows, &QAction::toggled, &panel, show);
}

} // namespace

Panel* makeShowPanel(Shell& shell, ShowFeature& feature) {
    ShowSetup& setup = feature.setup;
    setup.resume();
    auto* panel = new Panel;
    auto* column = new QVBoxLayout(panel);
    addPlaylist(*panel, *column, feature);
    auto* form = new QFormLayout;
    column->addLayout(form);
    addShowOptions(*panel, *form, shell, setup);
    QPushButton* start = buttonFor(shell.offeredAction("start-show"), Panel::tr("Start the show"));
    start->setObjectName("primary");
    column->addWidget(start);
    column->addWidget(rowOf({buttonFor(shell.offeredAction("open-show"), Panel::tr("Open a show…")),
                             buttonFor(shell.offeredAction("save-show"), Panel::tr("Save as…"))}));
    QLabel* where = plainLabel("quiet");
    column->addWidget(where);
    keepUpdated(*panel, setup, &ShowSetup::changed, [where, &setup] {
        where->setText(
            setup.file().isEmpty()
                ? Panel::tr("Kept for next time. Save it as a file to start it with a double click.")
                : Panel::tr(
                      "Saved in \"%1\". A double click on it starts the show; Ctrl+Alt+Shift+Q ends it.")
                      .arg(QFileInfo(setup.file()).fileName()));
    });
    return panel;
}

} // namespace periphon
