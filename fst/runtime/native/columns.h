// Lines text up in columns on a terminal. See columns.py.
#pragma once

#include "python.h"

namespace fst {

class Ruler {
 public:
  // `measure` gives the width of one character. It is asked once for each.
  explicit Ruler(py::function measure) : measure_(std::move(measure)) {}

  size_t width(const uint32_t* code, const uint32_t* end) {
    size_t total = 0;
    for (; code < end; ++code) total += *code < widths_.size() && widths_[*code] != kUnknown ? widths_[*code] : learn(*code);
    return total;
  }

  size_t width_of(const py::str& text) {
    Buffer<uint32_t> codes;
    append_text(codes, text, 0, length_of(text));
    return width(codes.begin(), codes.end());
  }

 private:
  static constexpr uint8_t kUnknown = 255;

  [[gnu::noinline]] uint8_t learn(uint32_t code) {
    const uint8_t width = code < 0x80 ? 1 : measure_(stolen(PyUnicode_FromOrdinal(static_cast<int>(code)))).cast<uint8_t>();
    if (code >= widths_.size()) widths_.resize(code + 1, kUnknown);
    return widths_[code] = width;
  }

  py::function measure_;
  std::vector<uint8_t> widths_;
};

// Columns of equal height, given cell by cell: add to `letters`, and then end the cell.
class Grid {
 public:
  Buffer<uint32_t> letters;

  void clear() { letters.clear(), cells_.clear(), widths_.clear(), widest_ = 0; }

  void end_cell(Ruler& ruler) {
    const uint32_t begin = cells_.empty() ? 0 : cells_.end()[-1].end;
    const size_t width = ruler.width(letters.begin() + begin, letters.end());
    cells_.push({begin, letters.size(), width});
    widest_ = std::max(widest_, width);
  }

  void end_column() {
    if (widths_.empty()) height_ = cells_.size();
    widths_.push(std::exchange(widest_, 0) + kGap);
    if (cells_.size() != height_ * widths_.size()) throw py::value_error("columns are of one length");
  }

  // Side by side, in blocks no wider than `limit`. Each line ends with a newline, and an empty one
  // parts the blocks.
  py::object blocks(size_t limit) {
    size_t room = letters.size();
    for (const size_t width : widths_) room += (width + 2) * height_;
    uint32_t* out = text_.room(room);
    std::fill_n(out, room, ' ');
    for (size_t first = 0, last = 0, count = widths_.size(); first < count && height_; first = last) {
      for (size_t used = widths_[last++]; last < count && (used += widths_[last]) <= limit;) ++last;
      if (first) *out++ = '\n';
      for (size_t row = 0; row < height_; ++row) {
        const uint32_t* const line = out;
        for (size_t column = first; column < last; ++column) {
          const Cell& cell = cells_[column * height_ + row];
          out = std::copy(letters.begin() + cell.begin, letters.begin() + cell.end, out) + (widths_[column] - cell.width);
        }
        while (out > line && out[-1] == ' ') --out;
        *out++ = '\n';
      }
    }
    return text_of(text_.begin(), static_cast<size_t>(out - text_.begin()));
  }

 private:
  static constexpr size_t kGap = 2;

  struct Cell {
    uint32_t begin, end;
    size_t width;
  };

  Buffer<uint32_t> text_;
  Buffer<Cell> cells_;
  Buffer<size_t> widths_;
  size_t widest_ = 0, height_ = 0;
};

inline py::object blocks_of(Ruler& ruler, const py::tuple& columns, size_t limit) {
  Grid grid;
  for (const py::handle column : columns) {
    for (const py::handle cell : column.cast<py::tuple>()) {
      if (!PyUnicode_Check(cell.ptr())) throw py::type_error("a cell is a string");
      append_text(grid.letters, cell, 0, length_of(cell));
      grid.end_cell(ruler);
    }
    grid.end_column();
  }
  return grid.blocks(limit);
}

}  // namespace fst
