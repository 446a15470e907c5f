#include "app/features/doctor/doctor_dialog.h"

#include "app/background.h"
#include "app/features/doctor/examination.h"
#include "app/paths.h"

#include <QClipboard>
#include <QDialog>
#include <QDialogButtonBox>
#include <QGuiApplication>
#include <QPushButton>
#include <QScreen>
#include <QTextBrowser>
#include <QVBoxLayout>

namespace periphon {
namespace {

QString diagnosisTable(const Diagnoses& diagnoses) {
    const std::array marks{"<td style='color:#7fc98f'>" + QObject::tr("OK"),
                           "<td style='color:#e8b44c'>" + QObject::tr("Warning"),
                           "<td style='color:#f07868'>" + QObject::tr("Error")};
    QString rows;
    for (const Diagnosis& check : diagnoses) {
        rows += "<tr>" + marks.at(static_cast<int>(check.status)) + "</td><td style='white-space:pre'>" +
                check.code.toHtmlEscaped() + "</td><td>" + check.message.toHtmlEscaped() + "</td></tr>";
    }
    return "<table cellpadding='5'>" + rows + "</table>";
}

void showDoctorDialog(QWidget& window, const std::optional<Programme>& programme,
                      const OutputStatus& status) {
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("Check this computer"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* sheet = new QTextBrowser;
    sheet->setAccessibleName(dialog->windowTitle());
    sheet->setPlainText(QObject::tr("Checking…"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* copy =
        buttons->addButton(QObject::tr("Copy for a &bug report"), QDialogButtonBox::ActionRole);
    copy->setEnabled(false);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(sheet);
    column->addWidget(buttons);
    dialog->resize(QSize(860, 520).boundedTo(window.screen()->availableSize()));
    dialog->show();

    const QString film =
        programme && programme->info().picture ? toText(programme->info().picture->path) : QString();
    whenDone(inBackground([status, film] { return examine(status, film, true); }), dialog,
             [sheet, copy](const Examination& result) {
                 sheet->setHtml(diagnosisTable(result.diagnoses));
                 copy->setEnabled(true);
                 QObject::connect(copy, &QPushButton::clicked, [report = toReport(result.diagnoses)] {
                     QGuiApplication::clipboard()->setText(report);
                 });
             });
}

} // namespace

void addDoctorAction(Shell& shell, const Loader& loader, const OutputStatus& status) {
    addAction(shell.menu(Shell::Menu::Help), QObject::tr("&Check this computer (doctor)…"),
              {Qt::CTRL | Qt::Key_F1}, [&] { showDoctorDialog(shell.window(), loader.programme(), status); });
}

} // namespace periphon
