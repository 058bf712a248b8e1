// Builds Python results from a best path, by templates. See templates.py.
#pragma once

#include <memory>

#include "columns.h"
#include "interner.h"
#include "lattice.h"

namespace fst {

// The best path for `text`, which was cleaned from `typed`.
struct BestPath {
  py::str text, typed;
  std::vector<uint32_t> typed_offsets;  // For each offset in `text`; none if the two are the same.
  Path path;
};

// The templates and conversions that a layer has been given so far.
struct Templates {
  explicit Templates(const py::object& compiler) : compile(compiler.attr("compile")), objects(compiler.attr("objects")) {}

  bool is_full() const { return programs.words() + conversions.words() > (8 << 20); }

  py::object compile;
  py::list objects;  // Programs refer to these by number.
  Interner programs, conversions;
};

// Fills in templates for the pieces of one path. A callback may let another thread use the same
// templates, so nothing of theirs is borrowed across one.
class Filler {
 public:
  // Each is followed in a program by its operands. A place is a label of the piece and a shift.
  enum Operation : uint32_t {
    kConstant,   // object
    kOffset,     // place
    kIndex,      // label
    kPath,       //
    kSpan,       // is typed, place, place
    kConverted,  // the same, converter, label
    kLetters,    // count, code points
    kJoined,     // count, texts
    kList,       // count, fields
    kTuple,      // count, class, fields
    kObject,     // count, class, a slot and a field for each
  };

  void begin(std::shared_ptr<Templates> templates, py::handle object, const BestPath& best) {
    templates_ = std::move(templates);
    object_ = object;
    best_ = &best;
  }
  void end() { templates_.reset(); }

  // The labels as the layer sees them; and in the path, the label before them, their own, the next.
  Buffer<uint32_t> shape, places;
  Grid grid;

  py::object object() {
    load();
    return build();
  }

  // The template must be a tuple of texts, or None.
  void add_column(Ruler& ruler) {
    load();
    if (next_[0] != kTuple) return;
    const uint32_t count = next_[1];
    next_ += 3;
    for (uint32_t row = 0; row < count; ++row) append(grid.letters), grid.end_cell(ruler);
    grid.end_column();
  }

 private:
  static constexpr size_t kLongestKept = 64;

  void load() {
    Interner& programs = templates_->programs;
    program_.clear();
    if (const Range<uint32_t> known = programs.attached(shape.begin(), shape.size()); known.first) {
      program_.append(known.first, known.last - known.first);
    } else {
      for (const py::handle word : templates_->compile(text_of(shape))) program_.push(static_cast<uint32_t>(word.cast<int32_t>()));
      if (shape.size() <= kLongestKept) remember(programs, shape, program_.begin(), program_.size());
    }
    next_ = program_.begin();
  }

  static void remember(Interner& table, const Buffer<uint32_t>& key, const uint32_t* value, size_t count) {
    if (const uint32_t next = table.size(); table.add(key.begin(), key.size()) == next) table.attach(value, count);
  }

  py::handle take_object() { return PyList_GET_ITEM(templates_->objects.ptr(), *next_++); }
  uint32_t take_index() { return places[*next_++ + 1]; }

  size_t take_offset(bool typed) {
    const uint32_t at = take_index();
    const std::vector<uint32_t>& positions = best_->path.positions;
    const int64_t length = static_cast<int64_t>(length_of(best_->text));
    const int64_t read = at < positions.size() ? positions[at] : at == kNone ? 0 : length;
    const size_t offset = static_cast<size_t>(std::clamp<int64_t>(read + static_cast<int32_t>(*next_++), 0, length));
    return typed && !best_->typed_offsets.empty() ? best_->typed_offsets[offset] : offset;
  }

  struct Span {
    py::handle text;
    size_t begin, end;

    py::object copy() const { return stolen(PyUnicode_Substring(text.ptr(), begin, end)); }
  };

  Span take_span() {
    const bool typed = *next_++;
    const size_t begin = take_offset(typed), end = take_offset(typed);
    return {typed ? best_->typed : best_->text, begin, std::max(begin, end)};
  }

  py::object build() {
    switch (*next_++) {
      case kConstant:
        return py::reinterpret_borrow<py::object>(take_object());
      case kOffset:
        return stolen(PyLong_FromSize_t(take_offset(true)));
      case kIndex:
        return stolen(PyLong_FromSize_t(take_index()));
      case kPath:
        return py::reinterpret_borrow<py::object>(object_);
      case kSpan:
        return take_span().copy();
      case kList: {
        py::list items;
        for (uint32_t count = *next_++; count > 0; --count) items.append(build());
        return std::move(items);
      }
      case kTuple:
        return tuple();
      case kObject:
        return slotted();
      default:
        --next_;
        letters_.clear();
        append(letters_);
        return text_of(letters_);
    }
  }

  py::object tuple() {
    const uint32_t count = *next_++;
    PyTypeObject* const type = reinterpret_cast<PyTypeObject*>(take_object().ptr());
    const py::object made = new_tuple(type, count);
    bool is_flat = !type->tp_dictoffset;
    for (uint32_t at = 0; at < count; ++at) {
      PyObject* const part = build().release().ptr();
      is_flat &= !PyType_IS_GC(Py_TYPE(part));
      PyTuple_SET_ITEM(made.ptr(), at, part);
    }
    if (is_flat) PyObject_GC_UnTrack(made.ptr());  // It can be part of no cycle.
    return made;
  }

  py::object slotted() {
    const uint32_t count = *next_++;
    PyTypeObject* const type = reinterpret_cast<PyTypeObject*>(take_object().ptr());
    const py::object made = stolen(type->tp_alloc(type, 0));
    for (uint32_t at = 0; at < count; ++at) {
      const py::handle slot = take_object();
      if (PyMemberDescr_Type.tp_descr_set(slot.ptr(), made.ptr(), build().ptr())) throw py::error_already_set();
    }
    return made;
  }

  void append(Buffer<uint32_t>& out) {
    for (uint32_t count = *next_ == kJoined ? (next_ += 2)[-1] : 1; count > 0; --count) {
      const uint32_t operation = *next_++;
      if (operation == kLetters) {
        out.append(next_ + 1, *next_);
        next_ += 1 + *next_;
      } else if (operation == kSpan) {
        const Span span = take_span();
        append_text(out, span.text, span.begin, span.end);
      } else if (operation == kConverted) {
        append_converted(out);
      } else {
        throw py::type_error("a cell is a text");
      }
    }
  }

  void append_converted(Buffer<uint32_t>& out) {
    const Span span = take_span();
    key_.clear();
    key_.push(*next_);
    const py::handle convert = take_object();
    const Label label = best_->path.labels[take_index()];
    key_.push(static_cast<uint32_t>(label));
    append_text(key_, span.text, span.begin, span.end);
    Interner& conversions = templates_->conversions;
    if (const Range<uint32_t> known = conversions.attached(key_.begin(), key_.size()); known.first)
      return out.append(known.first, known.last - known.first);
    const py::str converted(convert(span.copy(), stolen(PyUnicode_FromOrdinal(label))));
    const size_t length = length_of(converted);
    append_text(out, converted, 0, length);
    if (key_.size() <= kLongestKept) remember(conversions, key_, out.end() - length, length);
  }

  std::shared_ptr<Templates> templates_;
  py::handle object_;
  const BestPath* best_ = nullptr;
  const uint32_t* next_ = nullptr;
  Buffer<uint32_t> program_, letters_, key_;
};

class Layer {
  // Runs `work` on a filler that no other call has. One is kept for its buffers, unless a long line
  // has made them large.
  template <class Work>
  auto with_filler(const py::object& path, Work work) {
    if (!templates_ || templates_->is_full()) templates_ = std::make_shared<Templates>(make_compiler_());
    const BestPath& best = path.cast<const BestPath&>();
    std::unique_ptr<Filler> filler = idle_ ? std::move(idle_) : std::make_unique<Filler>();
    filler->begin(templates_, path, best);
    auto result = work(*filler, best.path.labels);
    filler->end();
    if (length_of(best.text) < kLongLine) idle_ = std::move(filler);
    return result;
  }

 public:
  Layer(const std::vector<std::tuple<Label, Label, bool>>& labels, py::function make_compiler)
      : make_compiler_(std::move(make_compiler)) {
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
    return with_filler(path, [&](Filler& filler, const std::vector<Label>& labels) {
      py::list results;
      for_each_piece(filler, labels, [&] {
        if (const py::object result = filler.object(); !result.is_none())
          if (PyList_Append(results.ptr(), result.ptr())) throw py::error_already_set();
      });
      return results;
    });
  }

  py::object read_piece(const py::object& path, uint32_t first, uint32_t last) {
    return with_filler(path, [&](Filler& filler, const std::vector<Label>& labels) {
      if (first > last || last > labels.size()) throw py::index_error("no such labels");
      filler.shape.clear(), filler.places.clear();
      filler.places.push(first - 1);
      for (uint32_t at = first; at < last; ++at)
        if (const Label label = role_of(labels[at]).stands_for; label != kEpsilon)
          filler.places.push(at), filler.shape.push(static_cast<uint32_t>(label));
      filler.places.push(last);
      return filler.object();
    });
  }

  // Each piece is a column, and no Python object is made for it.
  py::object read_blocks(const py::object& path, Ruler& ruler, size_t limit) {
    return with_filler(path, [&](Filler& filler, const std::vector<Label>& labels) {
      filler.grid.clear();
      for_each_piece(filler, labels, [&] { filler.add_column(ruler); });
      return filler.grid.blocks(limit);
    });
  }

 private:
  static constexpr size_t kLongLine = 20'000;

  struct Role {
    Label stands_for = kEpsilon;
    bool starts = false;
  };

  Role role_of(Label label) const {
    const size_t at = static_cast<uint32_t>(label - lowest_);
    return at < roles_.size() ? roles_[at] : Role{};
  }

  template <class Fill>
  void for_each_piece(Filler& filler, const std::vector<Label>& labels, Fill fill) const {
    Buffer<uint32_t>&shape = filler.shape, &places = filler.places;
    shape.clear(), places.clear();
    places.push(kNone);
    for (uint32_t at = 0; at <= labels.size(); ++at) {
      const Role role = at < labels.size() ? role_of(labels[at]) : Role{kOther, true};
      if (role.stands_for == kEpsilon) continue;
      places.push(at);
      if (role.starts && !shape.empty()) {
        fill();
        const uint32_t last = places[places.size() - 2];
        shape.clear(), places.clear();
        places.push(last), places.push(at);
      }
      shape.push(static_cast<uint32_t>(role.stands_for));
    }
  }

  py::function make_compiler_;
  Label lowest_ = 0x10FFFF;
  std::vector<Role> roles_;
  std::shared_ptr<Templates> templates_;
  std::unique_ptr<Filler> idle_;
};

}  // namespace fst
