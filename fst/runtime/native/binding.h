// Transducers and cascades as Python holds them: text to labels and back, and the lifetimes of
// mapped files and of decoders.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <thread>

#include "cascade.h"
#include "openfst.h"
#include "parts.h"
#include "templates.h"

namespace fst {

// Text that would be mistaken for epsilon or a private symbol travels above Unicode's range.
constexpr Label kEscape = 0x110000;

class Transducer {
 public:
  Transducer(const py::buffer& data, size_t offset) : view_(data.request()) {
    Reader in(static_cast<const char*>(view_.ptr), view_.size * view_.itemsize, offset);
    graph = openfst::read(in);
    end = in.offset();
  }

  const Machine& machine(bool inverse) {
    std::call_once(indexed_[inverse],
                   [&] { machines_[inverse] = std::make_unique<Machine>(graph, inverse); });
    return *machines_[inverse];
  }

  bool is_indexed(bool inverse) const { return machines_[inverse] != nullptr; }

  const Bigram* bigram(bool inverse) {
    std::call_once(tabulated_[inverse], [&] { bigrams_[inverse] = Bigram::of(machine(inverse)); });
    return bigrams_[inverse].get();
  }

  uint32_t checked(uint32_t state) const {
    if (state >= graph.size()) throw py::index_error("no such state");
    return state;
  }

  Graph graph;
  size_t end;

 private:
  py::buffer_info view_;
  std::once_flag indexed_[2], tabulated_[2];
  std::unique_ptr<Machine> machines_[2];
  std::unique_ptr<Bigram> bigrams_[2];
};

// Indexing is most of a short command's time, so a second thread takes a share of large machines.
// What fails here is left to fail again where the machine is asked for.
inline void index_together(std::vector<Transducer*> transducers, bool inverse) {
  constexpr uint32_t kLargeArcs = 100'000;
  std::sort(transducers.begin(), transducers.end(),
            [](const Transducer* a, const Transducer* b) { return a->graph.arc_count() > b->graph.arc_count(); });
  if (transducers.size() < 2 || transducers[1]->graph.arc_count() < kLargeArcs || transducers[1]->is_indexed(inverse)) return;
  std::atomic<size_t> next{0};
  const auto work = [&] {
    try {
      for (size_t at; (at = next++) < transducers.size();) transducers[at]->machine(inverse);
    } catch (const std::exception&) {
    }
  };
  try {
    std::thread helper(work);
    work();
    helper.join();
  } catch (const std::system_error&) {
  }
}

template <class Item>
py::bytes bytes_of(const Item* items, size_t count) {
  return py::bytes(reinterpret_cast<const char*>(items), count * sizeof(Item));
}

class Cascade {
  // Runs `work` without the GIL, on a decoder that no other thread has. Decoders are kept, for
  // their buffers and for what they have worked out, unless a long line has made them large.
  template <class Work>
  auto search(size_t length, Work work) const {
    std::unique_ptr<Decoder> decoder;
    if (!idle_.empty()) decoder = std::move(idle_.back()), idle_.pop_back();
    auto result = [&] {
      py::gil_scoped_release release;
      try {
        if (!decoder) decoder = std::make_unique<Decoder>(steps_, pruning_);
        return work(*decoder);
      } catch (const std::bad_alloc&) {
        decoder.reset();
        throw SearchError("its lattice does not fit in memory; split the line");
      }
    }();
    if (length < kLongLine) idle_.push_back(std::move(decoder));
    return result;
  }

 public:
  // A step is a transducer, or for "keep the best path" a flag: whether to keep the input too,
  // or the marks by which to sort that path.
  using Source = std::variant<std::shared_ptr<Transducer>, std::array<Label, 4>, bool>;

  Cascade(std::vector<Source> sources, bool inverse, bool bytes, bool escape, double beam,
          std::optional<std::pair<size_t, double>> prune)
      : sources_(std::move(sources)), bytes_(bytes), escape_(escape), beam_(beam) {
    if (prune && !(prune->second >= 0)) throw py::value_error("the width must not be negative");
    if (prune) pruning_ = {prune->first, prune->second};
    if (sources_.empty()) throw py::value_error("a cascade needs a step");
    std::vector<Transducer*> transducers;
    for (const Source& source : sources_)
      if (const auto* transducer = std::get_if<0>(&source)) transducers.push_back(transducer->get());
    if (std::count(transducers.begin(), transducers.end(), nullptr)) throw py::value_error("a step is None");
    index_together(transducers, inverse);
    for (const Source& source : sources_) {
      const auto* transducer = std::get_if<0>(&source);
      if (const auto* marks = std::get_if<1>(&source)) {
        const auto [opening, closing, first, last] = *marks;
        if (first < 1 || last < first || last >= kOther) throw py::value_error("no such slots");
        steps_.push_back({nullptr, false, SortMarks{opening, closing, first, last}});
        continue;
      }
      const bool follows_machine = !steps_.empty() && steps_.back().machine;
      steps_.push_back(transducer ? Step{&(*transducer)->machine(inverse), false}
                                  : Step{nullptr, std::get<2>(source)});
      if (transducer && follows_machine) steps_.back().bigram = (*transducer)->bigram(inverse);
    }
  }

  py::list decode(const py::str& text, size_t n, bool with_positions) const {
    if (n == 0) throw py::value_error("n must be at least 1");
    const Path input = encode(text);
    auto paths = search(length_of(text), [&](Decoder& decoder) { return decoder.decode(input, n, beam_); });
    py::list results;
    for (Path& path : paths) results.append(describe(path, with_positions));
    return results;
  }

  std::unique_ptr<BestPath> best_path(const py::str& text, const py::str& typed,
                                      std::vector<uint32_t> typed_offsets) const {
    if (bytes_) throw py::value_error("templates need a rule that reads code points");
    const auto is_beyond = [&](uint32_t offset) { return offset > length_of(typed); };
    if (typed_offsets.empty() ? length_of(typed) != length_of(text)
                              : typed_offsets.size() != length_of(text) + 1 ||
                                    std::any_of(typed_offsets.begin(), typed_offsets.end(), is_beyond))
      throw py::value_error("each offset in the text needs its place in the typed text");
    const Path input = encode(text);
    auto path = search(length_of(text), [&](Decoder& decoder) { return copied<Path>(decoder.best(input)); });
    if (!path) return nullptr;
    return std::make_unique<BestPath>(BestPath{text, typed, std::move(typed_offsets), std::move(*path)});
  }

  py::object decode_parts(const py::str& text, Label mark) const {
    if (bytes_) throw py::value_error("parts need a rule that reads code points");
    const Path input = encode(text);
    auto path = search(length_of(text), [&](Decoder& decoder) { return copied<Path>(decoder.best(input)); });
    if (!path) return py::none();
    py::list parts;
    for (Part& part : parts_of(*path, mark, static_cast<uint32_t>(input.labels.size())))
      parts.append(py::make_tuple(part.start, part.end, spell(part.labels), static_cast<int32_t>(part.first)));
    return py::make_tuple(spell(path->labels), path->weight, parts);
  }

  py::list decode_many(const std::vector<py::str>& texts) const {
    std::vector<std::vector<Label>> inputs;
    size_t longest = 0;
    for (const py::str& text : texts) {
      inputs.push_back(labels_in(text));
      longest = std::max(longest, inputs.back().size());
    }
    auto outputs = search(longest, [&](Decoder& decoder) {
      std::vector<std::optional<std::vector<Label>>> found(inputs.size());
      for (size_t line = 0; line < inputs.size(); ++line)
        if (const Path* path = decoder.best(path_of(std::move(inputs[line])))) found[line] = path->labels;
      return found;
    });
    py::list results;
    for (auto& labels : outputs) results.append(labels ? spell(*labels) : py::none());
    return results;
  }

  py::list trace(const py::str& text) const {
    const Path input = encode(text);
    auto strings = search(length_of(text), [&](Decoder& decoder) { return decoder.trace(input); });
    py::list results;
    for (Path& path : strings) results.append(describe(path, false));
    return results;
  }

  py::object diagnose(const py::str& text) const {
    const Path input = encode(text);
    const auto rejection = search(length_of(text), [&](Decoder& decoder) { return decoder.diagnose(input); });
    if (!rejection) return py::none();
    return py::make_tuple(rejection->step, rejection->position);
  }

  py::object lattice(const py::str& text) const {
    const Path input = encode(text);
    const auto lattice = search(length_of(text), [&](Decoder& decoder) { return copied(decoder.lattice(input)); });
    if (!lattice) return py::none();
    std::vector<uint32_t> positions;
    for (const Lattice::Node& node : lattice->nodes) positions.push_back(node.position);
    return py::make_tuple(bytes_of(lattice->edges.data(), lattice->edges.size()), positions,
                          lattice->weight);
  }

 private:
  static constexpr size_t kLongLine = 20'000;

  template <class Value>
  static std::optional<Value> copied(const Value* value) {
    return value ? std::optional(*value) : std::nullopt;
  }

  Path encode(const py::str& text) const { return path_of(labels_in(text)); }

  std::vector<Label> labels_in(const py::str& text) const {
    allow_lattices_for(length_of(text));
    if (bytes_) {
      const py::object encoded = stolen(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogatepass"));
      const auto* data = reinterpret_cast<const uint8_t*>(PyBytes_AS_STRING(encoded.ptr()));
      return {data, data + PyBytes_GET_SIZE(encoded.ptr())};
    }
    std::vector<Label> labels(length_of(text));
    if (!labels.empty())
      PyUnicode_AsUCS4(text.ptr(), reinterpret_cast<Py_UCS4*>(labels.data()), labels.size(), 0);
    return labels;
  }

  Path path_of(std::vector<Label> labels) const {
    Path path{std::move(labels), {}, 0};
    path.positions.resize(path.labels.size());
    for (uint32_t i = 0; i < path.labels.size(); ++i) {
      Label& label = path.labels[i];
      if (label == kEpsilon || (escape_ && label >= kFirstPrivate)) label += kEscape;
      path.positions[i] = i + 1;
    }
    return path;
  }

  py::object spell(std::vector<Label>& labels) const {
    for (Label& label : labels) {
      if (label >= kEscape && label < 2 * kEscape)
        label -= kEscape;
      else if (label >= kEscape || (escape_ && label == kOther))
        label = 0xFFFD;
    }
    if (!bytes_) return text_of(labels);
    std::string bytes;
    for (Label label : labels) bytes.push_back(static_cast<char>(std::min(label, 0xFF)));
    return stolen(PyUnicode_DecodeUTF8(bytes.data(), bytes.size(), "backslashreplace"));
  }

  py::tuple describe(Path& path, bool with_positions) const {
    const py::object text = spell(path.labels);
    if (!with_positions) return py::make_tuple(text, path.weight);
    return py::make_tuple(text, path.weight, bytes_ ? character_ends(path, text) : path.positions);
  }

  // One position for each character of the output: that of its last byte. A byte that is no
  // UTF-8 was spelled as four characters, \xNN.
  static std::vector<uint32_t> character_ends(const Path& path, const py::object& text) {
    std::vector<uint32_t> ends;
    const auto length = static_cast<size_t>(PyUnicode_GET_LENGTH(text.ptr()));
    for (size_t byte = 0; ends.size() < length;) {
      const Py_UCS4 code = PyUnicode_READ_CHAR(text.ptr(), ends.size());
      const bool is_stray = code == '\\' && path.labels[byte] != '\\';
      byte += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      ends.insert(ends.end(), is_stray ? 4 : 1, path.positions[byte - 1]);
    }
    return ends;
  }

  std::vector<Source> sources_;
  Decoder::Steps steps_;
  bool bytes_, escape_;
  double beam_;
  Pruning pruning_;
  mutable std::vector<std::unique_ptr<Decoder>> idle_;  // Guarded by the GIL.
};

}  // namespace fst
