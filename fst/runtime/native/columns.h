// Lines text up in columns on a terminal. See columns.py.
#pragma once

#include "python.h"

namespace fst {

class Ruler {
 public:
  // `measure` gives the width of one character. It is asked once for each.
  explicit Ruler(py::function measure) : measure_(std::move(measure)) {}

  size_t width(py::handle text) {
    if (!PyUnicode_Check(text.ptr())) throw py::type_error("a cell is a string");
    const size_t length = length_of(text);
    if (PyUnicode_IS_ASCII(text.ptr())) return length;
    const int kind = PyUnicode_KIND(text.ptr());
    const void* data = PyUnicode_DATA(text.ptr());
    size_t total = 0;
    for (size_t at = 0; at < length; ++at) {
      const Py_UCS4 code = PyUnicode_READ(kind, data, at);
      if (code >= widths_.size()) widths_.resize(code + 1, kUnknown);
      if (widths_[code] == kUnknown) {
        const uint8_t width = measure_(stolen(PyUnicode_FromOrdinal(static_cast<int>(code)))).cast<uint8_t>();
        widths_[code] = width;
      }
      total += widths_[code];
    }
    return total;
  }

  // Columns of equal height stand side by side, in blocks no wider than `limit`. Each line ends
  // with a newline, and an empty one parts the blocks.
  py::object blocks(const py::tuple& columns, size_t limit) {
    const size_t count = columns.size(), height = count ? py::len(columns[0]) : 0;
    std::vector<Cell> cells;
    std::vector<size_t> widths(count, 0);
    cells.reserve(count * height);
    size_t room = 0;
    for (size_t column = 0; column < count; ++column) {
      PyObject* const items = PyTuple_GET_ITEM(columns.ptr(), column);
      if (!PyTuple_Check(items) || static_cast<size_t>(PyTuple_GET_SIZE(items)) != height)
        throw py::value_error("columns are tuples of one length");
      for (size_t row = 0; row < height; ++row) {
        PyObject* const text = PyTuple_GET_ITEM(items, row);
        cells.push_back({text, width(text)});
        widths[column] = std::max(widths[column], cells.back().width + kGap);
        room += length_of(text);
      }
      room += (widths[column] + 2) * height;
    }
    std::vector<uint32_t> codes(room, ' ');
    uint32_t* out = codes.data();
    for (size_t first = 0, last = 0; first < count && height; first = last) {
      for (size_t used = widths[last++]; last < count && (used += widths[last]) <= limit;) ++last;
      if (first) *out++ = '\n';
      for (size_t row = 0; row < height; ++row) {
        const uint32_t* const line = out;
        for (size_t column = first; column < last; ++column) {
          const Cell& cell = cells[column * height + row];
          out = copy(cell.text, out) + (widths[column] - cell.width);
        }
        while (out > line && out[-1] == ' ') --out;
        *out++ = '\n';
      }
    }
    codes.resize(static_cast<size_t>(out - codes.data()));
    return text_of(codes);
  }

 private:
  static constexpr uint8_t kUnknown = 255;
  static constexpr size_t kGap = 2;

  struct Cell {
    PyObject* text;
    size_t width;
  };

  static uint32_t* copy(PyObject* text, uint32_t* out) {
    const size_t length = length_of(text);
    if (PyUnicode_KIND(text) == PyUnicode_1BYTE_KIND) return std::copy_n(PyUnicode_1BYTE_DATA(text), length, out);
    if (PyUnicode_KIND(text) == PyUnicode_2BYTE_KIND) return std::copy_n(PyUnicode_2BYTE_DATA(text), length, out);
    return std::copy_n(PyUnicode_4BYTE_DATA(text), length, out);
  }

  py::function measure_;
  std::vector<uint8_t> widths_;
};

}  // namespace fst
