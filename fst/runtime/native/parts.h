// Gives each label of a reordered output back to the part of the input that it was written for.
#pragma once

#include "lattice.h"

namespace fst {

struct Part {
  uint32_t start, end;
  uint32_t first = kNone;  // Where its first label stands in the output.
  std::vector<Label> labels = {};
};

// The input is cut wherever `mark` was written. A label is written once its text has been read, so
// a part owns its end and not its start, unless it writes before it has read anything.
inline std::vector<Part> parts_of(const Path& path, Label mark, uint32_t length) {
  std::vector<uint32_t> owner(size_t{length} + 2, 0);
  for (size_t at = 0; at < path.labels.size(); ++at)
    if (path.labels[at] == mark) owner[path.positions[at]] = 1;
  std::vector<Part> parts;
  for (uint32_t start = 0, end = 1; end <= length; ++end) {
    const bool is_cut = std::exchange(owner[end], static_cast<uint32_t>(parts.size())) || end == length;
    if (is_cut) parts.push_back({std::exchange(start, end), end});
  }
  if (parts.empty()) return parts;
  owner[0] = 0;
  owner[length + 1] = owner[length];

  uint32_t early = kNone;
  for (uint32_t at = 0; at < path.labels.size(); ++at) {
    const uint32_t position = path.positions[at];
    if (path.labels[at] == mark) {
      early = at + 1 < path.labels.size() && path.positions[at + 1] == position ? position : kNone;
      continue;
    }
    Part& part = parts[owner[position + (position == early)]];
    if (part.labels.empty()) part.first = at, part.labels.reserve(16);
    part.labels.push_back(path.labels[at]);
  }
  return parts;
}

}  // namespace fst
