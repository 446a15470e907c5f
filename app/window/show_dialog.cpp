#include "app/kiosk/playlist.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/window/file_dialog.h"
#include "app/window/kiosk_window.h"
#include "app/window/number_row.h"
#include "app/window/small_dialogs.h"
#include "app/window/widgets.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>

namespace periphon {
namespace {

class ShowDialog final : public QDialog {
public:
    ShowDialog(QWidget& window, Session& session, const Settings& settings)
        : QDialog(&window), window_(window), session_(session), settings_(settings) {
        setWindowTitle(tr("Run a show"));
        setAttribute(Qt::WA_DeleteOnClose);
        setMinimumWidth(560);
        const Source& source = session.source();
        files_->setText(toText(source.origin.file.empty() ? source.request.media : source.origin.file));
        files_->setPlaceholderText(tr("the demo"));
        const auto browse = [this](QFileDialog::FileMode mode) {
            askForFiles(*this, tr("Choose what to show"),
                        tr("Films, projects and playlists (%1 *.m3u *.m3u8 *.txt)").arg(openablePatterns()),
                        files_->text(), mode,
                        [this](const QStringList& chosen) { files_->setText(chosen.first()); });
        };
        auto* form = new QFormLayout(this);
        form->addRow(tr("&Play"),
                     rowOf({files_, plainButton(tr("&File…"), [=] { browse(QFileDialog::ExistingFile); }),
                            plainButton(tr("F&older…"), [=] { browse(QFileDialog::Directory); })}));
        form->addRow(tr("&Title"), title_);
        (new NumberRow(*form, tr("&Volume cap"), {5, Listening::kLoudestPercent, 5, 0, " %"},
                       [this](double percent) { plan_.loudestPercent = static_cast<int>(percent); }))
            ->showValue(plan_.loudestPercent);
        form->addRow("", plainCheckBox(tr("Show the &audience the wearer's view, on a second screen"),
                                       [this](bool on) { plan_.hasAudience = on; }));
        form->addRow(message_);
        if (session.document().hasUnsavedWork()) {
            form->addRow(plainLabel(
                "alert",
                tr("A show plays what is saved. To have your changes in it, cancel and press Ctrl+S.")));
        }
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        buttons->addButton(tr("&Start"), QDialogButtonBox::AcceptRole)->setDefault(true);
        form->addRow(buttons);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(buttons, &QDialogButtonBox::accepted, this, &ShowDialog::start);
    }

private:
    void start() {
        try {
            plan_.files = files_->text().isEmpty() ? plan_.files : readPlaylist(toPath(files_->text()));
        } catch (const InputError& error) {
            message_->setText(error.what());
            setStyleName(*message_, "alert");
            return;
        }
        plan_.title = title_->text();
        session_.daw().use(
            {.input = session_.daw().choice().input, .offset = session_.daw().choice().offset});
        accept();
        auto* kiosk = new KioskWindow(session_, settings_, plan_);
        window_.hide();
        connect(kiosk, &KioskWindow::left, &window_, [kiosk, &window = window_] {
            window.show();
            kiosk->deleteLater();
        });
    }

    QWidget& window_;
    Session& session_;
    const Settings& settings_;
    ShowPlan plan_;
    QLineEdit* files_ = new QLineEdit;
    QLineEdit* title_ = new QLineEdit;
    QLabel* message_ =
        plainLabel("", tr("The show fills the screen and runs by itself. With a head tracker, it starts when "
                          "the headset is picked up.\n\nOnly Ctrl+Alt+Shift+Q leaves it."));
};

} // namespace

void askForShow(QWidget& window, Session& session, const Settings& settings) {
    (new ShowDialog(window, session, settings))->open();
}

} // namespace periphon
