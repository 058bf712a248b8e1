// The Python face of the runtime: text to labels and back, and the lifetimes of mapped files.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <mutex>

#include "ambiguity.h"
#include "cascade.h"
#include "openfst.h"

namespace py = pybind11;
using namespace fst;

namespace {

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

  uint32_t checked(uint32_t state) const {
    if (state >= graph.size()) throw py::index_error("no such state");
    return state;
  }

  Graph graph;
  size_t end;

 private:
  py::buffer_info view_;
  std::once_flag indexed_[2];
  std::unique_ptr<Machine> machines_[2];
};

template <class Item>
py::bytes bytes_of(const Item* items, size_t count) {
  return py::bytes(reinterpret_cast<const char*>(items), count * sizeof(Item));
}

// A long line's buffers are given back; a short one's are kept for the thread's next call.
class BorrowedDecoder {
 public:
  explicit BorrowedDecoder(const Path& input) : keep_(input.labels.size() < 20'000) {
    decoder_ = kept() ? std::move(kept()) : std::make_unique<Decoder>();
  }
  ~BorrowedDecoder() {
    if (keep_ && !std::uncaught_exceptions()) kept() = std::move(decoder_);
  }
  Decoder* operator->() { return decoder_.get(); }

 private:
  static std::unique_ptr<Decoder>& kept() {
    thread_local std::unique_ptr<Decoder> decoder;
    return decoder;
  }
  bool keep_;
  std::unique_ptr<Decoder> decoder_;
};

class Cascade {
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
    for (const Source& source : sources_) {
      const auto* transducer = std::get_if<0>(&source);
      if (transducer && !*transducer) throw py::value_error("a step is None");
      if (const auto* marks = std::get_if<1>(&source)) {
        const auto [opening, closing, first, last] = *marks;
        if (first < 1 || last < first || last >= kOther) throw py::value_error("no such slots");
        steps_.push_back({nullptr, false, SortMarks{opening, closing, first, last}});
        continue;
      }
      steps_.push_back(transducer ? Step{&(*transducer)->machine(inverse), false}
                                  : Step{nullptr, std::get<2>(source)});
    }
  }

  py::list decode(const py::str& text, size_t n, bool with_positions) const {
    if (n == 0) throw py::value_error("n must be at least 1");
    const Path input = encode(text);
    std::vector<Path> paths;
    {
      py::gil_scoped_release release;
      paths = BorrowedDecoder(input)->decode(steps_, input, n, beam_, pruning_);
    }
    py::list results;
    for (Path& path : paths) results.append(describe(path, with_positions));
    return results;
  }

  py::list decode_many(const std::vector<py::str>& texts) const {
    std::vector<Path> inputs;
    for (const py::str& text : texts) inputs.push_back(encode(text));
    std::vector<std::vector<Path>> paths;
    {
      py::gil_scoped_release release;
      for (const Path& input : inputs)
        paths.push_back(BorrowedDecoder(input)->decode(steps_, input, 1, beam_, pruning_));
    }
    py::list results;
    for (auto& found : paths) results.append(found.empty() ? py::none() : spell(found[0].labels));
    return results;
  }

  py::object diagnose(const py::str& text) const {
    const Path input = encode(text);
    std::optional<Rejection> rejection;
    {
      py::gil_scoped_release release;
      rejection = BorrowedDecoder(input)->diagnose(steps_, input);
    }
    if (!rejection) return py::none();
    return py::make_tuple(rejection->step, rejection->position);
  }

  py::object lattice(const py::str& text) const {
    const Path input = encode(text);
    BorrowedDecoder decoder(input);
    const Lattice* lattice = decoder->lattice(steps_, input);
    if (!lattice) return py::none();
    std::vector<uint32_t> positions;
    for (const Lattice::Node& node : lattice->nodes) positions.push_back(node.position);
    return py::make_tuple(bytes_of(lattice->edges.data(), lattice->edges.size()), positions,
                          lattice->weight);
  }

 private:
  Path encode(const py::str& text) const {
    Path path;
    if (bytes_) {
      const auto encoded = py::reinterpret_steal<py::object>(
          PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogatepass"));
      if (!encoded) throw py::error_already_set();
      const auto* data = reinterpret_cast<const uint8_t*>(PyBytes_AS_STRING(encoded.ptr()));
      path.labels.assign(data, data + PyBytes_GET_SIZE(encoded.ptr()));
    } else {
      path.labels.resize(PyUnicode_GET_LENGTH(text.ptr()));
      if (!path.labels.empty())
        PyUnicode_AsUCS4(text.ptr(), reinterpret_cast<Py_UCS4*>(path.labels.data()),
                         path.labels.size(), 0);
    }
    check_lattice_size(path.labels.size());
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
    PyObject* text;
    if (bytes_) {
      std::string bytes;
      for (Label label : labels) bytes.push_back(static_cast<char>(std::min(label, 0xFF)));
      text = PyUnicode_DecodeUTF8(bytes.data(), bytes.size(), "backslashreplace");
    } else {
      text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, labels.data(), labels.size());
    }
    if (!text) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(text);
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
};

std::vector<Label> labels_of(const Transducer& transducer, bool input, bool output) {
  std::unordered_set<Label> found;
  for (const Arc *arc = transducer.graph.arcs(), *end = arc + transducer.graph.arc_count();
       arc != end; ++arc) {
    if (input) found.insert(arc->input);
    if (output) found.insert(arc->output);
  }
  found.erase(kEpsilon);
  std::vector<Label> labels(found.begin(), found.end());
  std::sort(labels.begin(), labels.end());
  return labels;
}

template <class Number>
const Number* items(const py::buffer_info& array, py::ssize_t count) {
  if (!array.item_type_is_equivalent_to<Number>() || array.ndim != 1 || array.size != count ||
      (count > 1 && array.strides[0] != sizeof(Number)))
    throw py::value_error("expected flat arrays of one length: int32, int32 and float64");
  return static_cast<const Number*>(array.ptr);
}

// The cheapest path from node 0 to the highest node of a graph whose arcs are sorted by target.
std::vector<uint32_t> best_arcs(const py::buffer& from, const py::buffer& to, const py::buffer& cost) {
  const py::buffer_info arrays[] = {from.request(), to.request(), cost.request()};
  const py::ssize_t count = arrays[0].size;
  const int32_t *sources = items<int32_t>(arrays[0], count), *targets = items<int32_t>(arrays[1], count);
  const double* costs = items<double>(arrays[2], count);
  for (py::ssize_t arc = 0; arc < count; ++arc)
    if (sources[arc] < 0 || sources[arc] >= targets[arc] || (arc && targets[arc] < targets[arc - 1]))
      throw py::value_error("arcs must lead to higher nodes, and be sorted by target");
  std::vector<double> best(count ? size_t{1} + targets[count - 1] : 1, kInfinity);
  std::vector<uint32_t> back(best.size(), kNone), path;
  best[0] = 0;
  for (uint32_t arc = 0; arc < count; ++arc)
    if (const double total = best[sources[arc]] + costs[arc]; total < best[targets[arc]])
      best[targets[arc]] = total, back[targets[arc]] = arc;
  if (best.back() == kInfinity) throw py::value_error("no path reaches the last node");
  for (uint32_t arc = back.back(); arc != kNone; arc = back[sources[arc]]) path.push_back(arc);
  return {path.rbegin(), path.rend()};
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  py::register_exception<FormatError>(module, "FormatError", PyExc_ValueError);
  py::register_exception<SearchError>(module, "SearchError", PyExc_RuntimeError);

  module.def("best_arcs", &best_arcs);

  py::class_<Transducer, std::shared_ptr<Transducer>>(module, "Transducer")
      .def(py::init<const py::buffer&, size_t>(), py::arg("data"), py::arg("offset") = 0)
      .def_readonly("end", &Transducer::end)
      .def_property_readonly(
          "start", [](const Transducer& t) { return static_cast<int32_t>(t.graph.start); })
      .def_property_readonly("state_count", [](const Transducer& t) { return t.graph.size(); })
      .def_property_readonly("arc_count", [](const Transducer& t) { return t.graph.arc_count(); })
      .def("final", [](const Transducer& t, uint32_t state) { return t.graph.finals[t.checked(state)]; })
      .def("arcs",
           [](const Transducer& t, uint32_t state) {
             std::vector<std::tuple<Label, Label, float, uint32_t>> arcs;
             for (const Arc* arc = t.graph.begin(t.checked(state)); arc != t.graph.end(state); ++arc)
               arcs.emplace_back(arc->input, arc->output, arc->weight, arc->next);
             return arcs;
           })
      .def("arrays",
           [](const Transducer& t) {
             return py::make_tuple(bytes_of(t.graph.finals.data(), t.graph.size()),
                                   bytes_of(t.graph.first_arc.data(), t.graph.first_arc.size()),
                                   bytes_of(t.graph.arcs(), t.graph.arc_count()));
           })
      .def("labels", &labels_of, py::arg("input") = true, py::arg("output") = true)
      .def(
          "ambiguous_inputs",
          [](Transducer& t, bool inverse, size_t budget, size_t most) {
            py::gil_scoped_release release;
            return AmbiguitySearch(t.machine(inverse)).run(budget, most);
          },
          py::arg("inverse"), py::arg("budget"), py::arg("most"));

  py::class_<Cascade>(module, "Cascade")
      .def(py::init<std::vector<Cascade::Source>, bool, bool, bool, double,
                    std::optional<std::pair<size_t, double>>>(),
           py::arg("steps"), py::arg("inverse"), py::arg("bytes"), py::arg("escape"),
           py::arg("beam"), py::arg("prune") = py::none())
      .def("decode", &Cascade::decode)
      .def("decode_many", &Cascade::decode_many)
      .def("diagnose", &Cascade::diagnose)
      .def("lattice", &Cascade::lattice);
}
