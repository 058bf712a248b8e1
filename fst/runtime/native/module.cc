// The module fst.runtime._native.
#include "ambiguity.h"
#include "binding.h"
#include "columns.h"

using namespace fst;

namespace {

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

  py::class_<BestPath>(module, "BestPath");

  py::class_<Layer>(module, "Layer")
      .def(py::init<const std::vector<std::tuple<Label, Label, bool>>&, py::function>())
      .def("read", &Layer::read)
      .def("read_piece", &Layer::read_piece)
      .def("read_blocks", &Layer::read_blocks);

  py::class_<Ruler>(module, "Ruler")
      .def(py::init<py::function>())
      .def("width", &Ruler::width_of)
      .def("blocks", &blocks_of);

  py::class_<Cascade>(module, "Cascade")
      .def(py::init<std::vector<Cascade::Source>, bool, bool, bool, double,
                    std::optional<std::pair<size_t, double>>>(),
           py::arg("steps"), py::arg("inverse"), py::arg("bytes"), py::arg("escape"),
           py::arg("beam"), py::arg("prune") = py::none())
      .def("decode", &Cascade::decode)
      .def("best_path", &Cascade::best_path)
      .def("decode_parts", &Cascade::decode_parts)
      .def("decode_many", &Cascade::decode_many)
      .def("trace", &Cascade::trace)
      .def("diagnose", &Cascade::diagnose)
      .def("lattice", &Cascade::lattice);
}
