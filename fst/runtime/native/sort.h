// Reorders a path: inside each bracket, pieces are sorted by the slot symbol at their head.
#pragma once

#include "lattice.h"

namespace fst {

// The slots are consecutive labels, in the order that their pieces are to take.
struct SortMarks {
  Label opening, closing, first_slot, last_slot;
};

// Pieces are relinked, not moved, so the time is linear however deep the brackets nest.
class Sorter {
 public:
  const Path& sort(const Path& path, const SortMarks& marks) {
    find_pieces(path.labels, marks);
    const uint32_t length = static_cast<uint32_t>(path.labels.size());
    next_.resize(length);
    for (uint32_t at = 0; at < length; ++at) next_[at] = at + 1;
    for (const std::vector<Piece>& pieces : by_slot_)
      for (const Piece& piece : pieces) {
        Bracket& bracket = brackets_[piece.bracket];
        if (bracket.closing == kNone) continue;
        next_[bracket.tail] = piece.first;
        next_[bracket.tail = piece.last] = bracket.closing;
      }
    sorted_.labels.resize(length);
    sorted_.positions.resize(length);
    sorted_.weight = path.weight;
    for (uint32_t to = 0, from = 0; to < length; ++to, from = next_[from]) {
      sorted_.labels[to] = path.labels[from];
      sorted_.positions[to] = path.positions[from];
    }
    return sorted_;
  }

 private:
  struct Piece {
    uint32_t bracket, first, last;
  };

  struct Bracket {
    uint32_t tail;     // The last label of what is in order so far.
    uint32_t closing;  // kNone until the bracket is closed.
    uint32_t slot;     // With `index`, the piece being read; kNone before the first.
    uint32_t index;
  };

  void find_pieces(const std::vector<Label>& labels, const SortMarks& marks) {
    by_slot_.resize(marks.last_slot - marks.first_slot + 1);
    for (std::vector<Piece>& pieces : by_slot_) pieces.clear();
    brackets_.clear();
    open_.clear();
    for (uint32_t at = 0; at < labels.size(); ++at) {
      const Label label = labels[at];
      const bool is_slot = label >= marks.first_slot && label <= marks.last_slot;
      if (label == marks.opening) {
        open_.push_back(static_cast<uint32_t>(brackets_.size()));
        brackets_.push_back({at, kNone, kNone, 0});
      } else if (!open_.empty() && (is_slot || label == marks.closing)) {
        Bracket& bracket = brackets_[open_.back()];
        (bracket.slot == kNone ? bracket.tail : by_slot_[bracket.slot][bracket.index].last) = at - 1;
        if (is_slot) {
          bracket.slot = label - marks.first_slot;
          bracket.index = static_cast<uint32_t>(by_slot_[bracket.slot].size());
          by_slot_[bracket.slot].push_back({open_.back(), at, at});
        } else {
          bracket.closing = at;
          open_.pop_back();
        }
      }
    }
  }

  std::vector<std::vector<Piece>> by_slot_;
  std::vector<Bracket> brackets_;
  std::vector<uint32_t> open_, next_;
  Path sorted_;
};

}  // namespace fst
