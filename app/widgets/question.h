#pragma once

#include <QMessageBox>
#include <QPushButton>
#include <QTimer>

#include <functional>

namespace periphon {

struct Answer {
    QString label;
    std::function<void()> act;
};

/// The film plays on behind the question. Enter and Esc cancel, because the answers may discard something.
inline QMessageBox* askQuestion(QWidget& window, const QString& title, const QString& text,
                                const std::vector<Answer>& answers) {
    auto* question = new QMessageBox(QMessageBox::NoIcon, title, text, QMessageBox::Cancel, &window);
    question->setTextFormat(Qt::PlainText);
    question->setAttribute(Qt::WA_DeleteOnClose);
    for (const Answer& answer : answers) {
        QPushButton* button = question->addButton(answer.label, QMessageBox::AcceptRole);
        button->ensurePolished(); // the theme's least width would let a short question squeeze the label
        button->setMinimumWidth(button->sizeHint().width());
        // Run the answer later, after the message box has closed.
        QObject::connect(button, &QPushButton::clicked, &window,
                         [&window, act = answer.act] { QTimer::singleShot(0, &window, act); });
    }
    question->setDefaultButton(QMessageBox::Cancel);
    question->open();
    return question;
}

} // namespace periphon
