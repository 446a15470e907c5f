// A reader for each container. `readFileTags` picks one by the file's first bytes.
#pragma once

#include "engine/base/bytes.h"
#include "engine/formats/file_tags.h"

namespace periphon::tags {

void readMp4(Bytes& file, FileTags& tags);
void readWave(Bytes& file, FileTags& tags);
void readCaf(Bytes& file, FileTags& tags);
void readMatroska(Bytes& file, FileTags& tags);

} // namespace periphon::tags
