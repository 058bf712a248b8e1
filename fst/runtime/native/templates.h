// Builds Python results from a best path, by templates. See templates.py.
#pragma once

#include <memory>
#include <unordered_map>

#include "interner.h"
#include "lattice.h"
#include "python.h"

namespace fst {

// The best path for `text`, which was cleaned from `typed`.
struct BestPath {
  py::str text, typed;
  std::vector<uint32_t> typed_offsets;  // For each offset in `text`; none if the two are the same.
  Path path;
};

// A template, as templates.py flattens it.
struct Field {
  enum Kind { kConstant, kOffset, kIndex, kPath, kSpan, kTypedSpan, kJoined, kList, kTuple, kObject };

  explicit Field(py::handle flat) {
    const py::tuple items = flat.cast<py::tuple>();
    kind = static_cast<Kind>(std::clamp(items[0].cast<int>(), 0, int{kObject}));
    value = items[1];
    const py::tuple rest = items[2].cast<py::tuple>();
    if (kind >= kJoined)
      for (py::handle part : rest) parts.emplace_back(part);
    else
      for (size_t at = 0; at < rest.size(); ++at) numbers.at(at) = rest[at].cast<int32_t>();
    if (kind == kObject)
      for (py::handle name : value.attr("__slots__")) slots.push_back(value.attr(name));
    if (!is_sound()) throw py::type_error("a template's parts do not fit their kind");
  }

  bool is_sound() const {
    const auto is_text = [](const Field& part) {
      return part.kind == kSpan || part.kind == kTypedSpan || (part.kind == kConstant && PyUnicode_Check(part.value.ptr()));
    };
    const auto is_slot = [](const py::object& slot) { return Py_TYPE(slot.ptr()) == &PyMemberDescr_Type; };
    if (kind == kJoined) return std::all_of(parts.begin(), parts.end(), is_text);
    if (kind < kTuple) return true;
    if (!PyType_Check(value.ptr())) return false;
    if (kind == kTuple) return PyType_IsSubtype(type(), &PyTuple_Type);
    return slots.size() == parts.size() && std::all_of(slots.begin(), slots.end(), is_slot);
  }

  PyTypeObject* type() const { return reinterpret_cast<PyTypeObject*>(value.ptr()); }

  Kind kind;
  py::object value;                  // The constant, the record's class or the span's converter.
  std::array<int32_t, 5> numbers{};  // A label and a shift for each end, and the converter's label.
  std::vector<Field> parts;
  std::vector<py::object> slots;
};

// Callbacks may let another thread in, so nothing of the layer's is borrowed across one.
class Layer {
 public:
  Layer(const std::vector<std::tuple<Label, Label, bool>>& labels, py::function make_template)
      : make_template_(std::move(make_template)) {
    for (const auto& [label, stands_for, starts] : labels) {
      if (std::min(label, stands_for) < 1 || std::max(label, stands_for) > 0x10FFFF)
        throw py::value_error("a label is a character");
      lowest_ = std::min(lowest_, label);
    }
    for (const auto& [label, stands_for, starts] : labels) {
      roles_.resize(std::max<size_t>(roles_.size(), label - lowest_ + 1));
      roles_[label - lowest_] = {stands_for, starts};
    }
  }

  py::list read(const py::object& path) {
    Piece piece(path);
    const std::vector<Label>& labels = piece.best.path.labels;
    py::list results;
    for (uint32_t at = 0; at <= labels.size(); ++at) {
      const Role role = at < labels.size() ? role_of(labels[at]) : Role{kOther, true};
      if (role.stands_for == kEpsilon) continue;
      piece.places.push_back(at);
      if (role.starts && !piece.shape.empty()) {
        if (const py::object result = fill(piece); !result.is_none())
          if (PyList_Append(results.ptr(), result.ptr())) throw py::error_already_set();
        piece.places.erase(piece.places.begin(), piece.places.end() - 2);
        piece.shape.clear();
      }
      piece.shape.push_back(static_cast<uint32_t>(role.stands_for));
    }
    return results;
  }

  py::object read_piece(const py::object& path, uint32_t first, uint32_t last) {
    Piece piece(path);
    const std::vector<Label>& labels = piece.best.path.labels;
    if (first > last || last > labels.size()) throw py::index_error("no such labels");
    piece.places[0] = first - 1;
    for (uint32_t at = first; at < last; ++at)
      if (const Label label = role_of(labels[at]).stands_for; label != kEpsilon) {
        piece.places.push_back(at);
        piece.shape.push_back(static_cast<uint32_t>(label));
      }
    piece.places.push_back(last);
    return fill(piece);
  }

 private:
  // A stream of any length must not grow these without end.
  static constexpr size_t kMostTemplates = 30'000, kMostConversions = 300'000, kLongestKept = 64;

  struct Role {
    Label stands_for = kEpsilon;
    bool starts = false;
  };

  struct Piece {
    explicit Piece(const py::object& path) : object(path), best(path.cast<const BestPath&>()) {
      places.reserve(kLongestKept);
      shape.reserve(kLongestKept);
      places.push_back(kNone);
    }

    uint32_t place(int32_t label) const { return places.at(static_cast<size_t>(label) + 1); }

    size_t offset(int32_t label, int32_t shift, bool typed) const {
      const uint32_t at = place(label);
      const int64_t length = static_cast<int64_t>(length_of(best.text));
      const int64_t read = at == kNone ? 0 : at < best.path.positions.size() ? best.path.positions[at] : length;
      const size_t offset = static_cast<size_t>(std::clamp<int64_t>(read + shift, 0, length));
      return typed && !best.typed_offsets.empty() ? best.typed_offsets[offset] : offset;
    }

    const py::object& object;
    const BestPath& best;
    std::vector<uint32_t> places;  // In the path: the label before the piece, its own, the next.
    std::vector<uint32_t> shape, codes, key;
  };

  Role role_of(Label label) const {
    const size_t at = static_cast<uint32_t>(label - lowest_);
    return at < roles_.size() ? roles_[at] : Role{};
  }

  py::object fill(Piece& piece) {
    const uint32_t known = shapes_.find(piece.shape.data(), piece.shape.size());
    std::shared_ptr<const Field> field = known == kNone ? nullptr : templates_[known];
    if (!field) {
      field = std::make_shared<const Field>(make_template_(text_of(piece.shape)));
      if (templates_.size() == kMostTemplates) shapes_.clear(), templates_.clear();
      templates_.reserve(kMostTemplates);
      if (piece.shape.size() <= kLongestKept && shapes_.add(piece.shape.data(), piece.shape.size()) == templates_.size())
        templates_.push_back(field);
    }
    return build(*field, piece);
  }

  py::object build(const Field& field, Piece& piece) {
    switch (field.kind) {
      case Field::kConstant:
        return field.value;
      case Field::kOffset:
        return stolen(PyLong_FromSize_t(piece.offset(field.numbers[0], field.numbers[1], true)));
      case Field::kIndex:
        return stolen(PyLong_FromSize_t(piece.place(field.numbers[0])));
      case Field::kPath:
        return piece.object;
      case Field::kSpan:
      case Field::kTypedSpan:
        if (field.value.is_none()) {
          const auto [text, begin, end] = span(field, piece);
          return stolen(PyUnicode_Substring(text.ptr(), begin, end));
        }
        [[fallthrough]];
      case Field::kJoined:
        piece.codes.clear();
        piece.codes.reserve(kLongestKept);
        append(field, piece);
        return text_of(piece.codes);
      case Field::kList: {
        py::list items;
        for (const Field& part : field.parts) items.append(build(part, piece));
        return std::move(items);
      }
      default:
        return record(field, piece);
    }
  }

  py::object record(const Field& field, Piece& piece) {
    const bool is_tuple = field.kind == Field::kTuple;
    const py::object made = stolen(field.type()->tp_alloc(field.type(), is_tuple ? field.parts.size() : 0));
    bool is_flat = is_tuple && !field.type()->tp_dictoffset;
    for (size_t at = 0; at < field.parts.size(); ++at) {
      py::object part = build(field.parts[at], piece);
      is_flat &= !PyType_IS_GC(Py_TYPE(part.ptr()));
      if (is_tuple)
        PyTuple_SET_ITEM(made.ptr(), at, part.release().ptr());
      else if (PyMemberDescr_Type.tp_descr_set(field.slots[at].ptr(), made.ptr(), part.ptr()))
        throw py::error_already_set();
    }
    if (is_flat) PyObject_GC_UnTrack(made.ptr());  // It can be part of no cycle.
    return made;
  }

  static std::tuple<py::handle, size_t, size_t> span(const Field& field, const Piece& piece) {
    const bool typed = field.kind == Field::kTypedSpan;
    const size_t begin = piece.offset(field.numbers[0], field.numbers[1], typed);
    const size_t end = std::max(begin, piece.offset(field.numbers[2], field.numbers[3], typed));
    return {typed ? piece.best.typed : piece.best.text, begin, end};
  }

  void append(const Field& field, Piece& piece) {
    if (field.kind == Field::kConstant) return append_text(piece.codes, field.value, 0, length_of(field.value));
    if (field.kind == Field::kJoined) {
      for (const Field& part : field.parts) append(part, piece);
      return;
    }
    const auto [text, begin, end] = span(field, piece);
    if (field.value.is_none()) return append_text(piece.codes, text, begin, end);

    const uint64_t converter = reinterpret_cast<uintptr_t>(field.value.ptr());
    const Label label = piece.best.path.labels.at(piece.place(field.numbers[4]));
    piece.key.reserve(kLongestKept);
    piece.key.assign({static_cast<uint32_t>(converter), static_cast<uint32_t>(converter >> 32), static_cast<uint32_t>(label)});
    append_text(piece.key, text, begin, end);
    if (const Range<uint32_t> known = conversions_.attached(piece.key.data(), piece.key.size()); known.first) {
      for (uint32_t code : known) piece.codes.push_back(code);
      return;
    }
    const py::str converted(field.value(stolen(PyUnicode_Substring(text.ptr(), begin, end)), stolen(PyUnicode_FromOrdinal(label))));
    append_text(piece.codes, converted, 0, length_of(converted));
    if (piece.key.size() > kLongestKept) return;
    if (conversions_.size() == kMostConversions) conversions_.clear(), converters_.clear();
    converters_.emplace(converter, field.value);
    if (const uint32_t next = conversions_.size(); conversions_.add(piece.key.data(), piece.key.size()) == next)
      conversions_.attach(piece.codes.data() + piece.codes.size() - length_of(converted), length_of(converted));
  }

  py::function make_template_;
  Label lowest_ = 0x10FFFF;
  std::vector<Role> roles_;
  Interner shapes_, conversions_;
  std::vector<std::shared_ptr<const Field>> templates_;
  std::unordered_map<uint64_t, py::object> converters_;  // Held, so that no address is used again.
};

}  // namespace fst
