#pragma once

#include "video/film/film.h"

namespace periphon {

/// Shares each film until its thread has ended. Destroying one waits for that thread, which a stalled drive
/// can hold up for minutes.
class FilmKeeper {
public:
    std::shared_ptr<Film> keep(std::shared_ptr<Film> film) { return films_.emplace_back(std::move(film)); }

    /// Stops the films that nothing else uses, and frees those that have stopped. It never waits.
    /// Returns how many it freed.
    std::size_t collect() {
        return std::erase_if(films_, [](const std::shared_ptr<Film>& film) {
            if (film.use_count() == 1) {
                film->stop();
            }
            return film->hasStopped();
        });
    }

private:
    std::vector<std::shared_ptr<Film>> films_;
};

} // namespace periphon
