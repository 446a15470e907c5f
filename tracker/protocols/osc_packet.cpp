#include "tracker/protocols/osc_packet.h"

#include "engine/base/bytes.h"
#include "engine/base/c_handle.h"

#include <lo/lo.h>

#include <cmath>

namespace periphon {
namespace {

using Message = CHandle<std::remove_pointer_t<lo_message>, lo_message_free>;

void readMessage(std::string_view bytes, std::vector<OscMessage>& messages) {
    std::string padded(bytes);
    padded.append(8, 0); // liblo looks for a string's end before it checks the size
    const Message message(lo_message_deserialise(padded.data(), bytes.size(), nullptr));
    if (!message) {
        return;
    }
    OscMessage plain{padded.substr(0, padded.find('\0'))};
    for (int index = 0; index < lo_message_get_argc(message.get()); ++index) {
        const auto type = static_cast<lo_type>(lo_message_get_types(message.get())[index]);
        if (lo_is_numerical_type(type) != 0) {
            plain.numbers.push_back(
                static_cast<double>(lo_hires_val(type, lo_message_get_argv(message.get())[index])));
        } else if (type == LO_TRUE || type == LO_FALSE) {
            plain.numbers.push_back(type == LO_TRUE ? 1 : 0);
        }
    }
    if (std::ranges::all_of(plain.numbers, [](double number) { return std::isfinite(number); })) {
        messages.push_back(std::move(plain));
    }
}

// liblo opens bundles only in a server of its own, which would listen on every interface.
void readElement(std::string_view bytes, int depth, std::vector<OscMessage>& messages) {
    constexpr int kDeepest = 4;
    if (bytes.starts_with('/')) {
        readMessage(bytes, messages);
    } else if (bytes.starts_with("#bundle") && depth < kDeepest) {
        tags::Cursor cursor(bytes);
        cursor.take(16);
        while (!cursor.rest().empty()) {
            readElement(cursor.take(cursor.u32()), depth + 1, messages);
        }
    }
}

} // namespace

std::vector<OscMessage> readOsc(std::string_view datagram) {
    std::vector<OscMessage> messages;
    readElement(datagram, 0, messages);
    return messages;
}

std::string writeOsc(const OscMessage& message) {
    const Message made(lo_message_new());
    for (const double number : message.numbers) {
        lo_message_add_float(made.get(), static_cast<float>(number));
    }
    std::string bytes(lo_message_length(made.get(), message.address.c_str()), 0);
    lo_message_serialise(made.get(), message.address.c_str(), bytes.data(), nullptr);
    return bytes;
}

} // namespace periphon
