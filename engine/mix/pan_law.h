// The gains from each channel of the recording and the stems to the field, the head-locked pair and the
// sends.
#pragma once

#include "engine/mix/layered_source.h"
#include "engine/mix/mix_settings.h"
#include "engine/room/room.h"

namespace periphon {

class PanLaw {
public:
    PanLaw(FieldShape recording, const std::vector<Layer>& layers, FieldShape mix,
           std::shared_ptr<const Room> room);

    int inputs() const { return inputs_; }
    int outputs() const { return mix_.channels() + (room_ ? kBeams : 0); }

    /// Audio thread. `gains` has a row for each output, and a column for each input.
    void fill(const MixSettings& settings, double seconds, AudioView gains) const;

private:
    struct Input {
        int stemId = 0;
        int firstChannel = 0;
        int channels = 0;
        std::optional<FieldShape> bed;
    };

    void fillBed(const Input& input, double gain, const RoomSettings& room, AudioView gains) const;
    void fillStem(const Input& input, const Stem& stem, const RoomSettings& room, double seconds,
                  AudioView gains) const;
    void fillSends(int column, const Vector3& direction, double width, double gain, AudioView gains) const;

    FieldShape mix_;
    std::shared_ptr<const Room> room_;
    Input recording_;
    std::vector<Input> layers_;
    int inputs_;
    // The reverb's power for even sends, and for sends that lean to one side, in the mean over all sides.
    double evenPower_ = 1;
    double leaningPower_ = 0;
};

} // namespace periphon
