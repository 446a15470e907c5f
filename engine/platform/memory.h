#pragma once

namespace periphon {

/// Each film brings new threads, and the allocator would keep the frames that each thread has freed.
void returnLargeBlocksWhenFreed();
/// Returns the smaller blocks that a closed film or sound has left. It locks each of the allocator's arenas
/// in turn, so do not call it on a low-priority thread.
void returnFreedMemory();

} // namespace periphon
