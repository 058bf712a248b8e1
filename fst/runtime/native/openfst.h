// Reads OpenFst's binary vector and const formats. No number in a file is trusted.
#pragma once

#include <cmath>
#include <cstring>
#include <string>

#include "graph.h"

namespace fst {

class Reader {
 public:
  Reader(const char* data, size_t size, size_t offset) : data_(data), size_(size), at_(offset) {
    if (offset > size) throw FormatError("it is cut short");
  }

  size_t offset() const { return at_; }
  size_t left() const { return size_ - at_; }

  const char* take(int64_t count, size_t item_size) {
    if (count < 0 || static_cast<uint64_t>(count) > left() / item_size)
      throw FormatError("it is cut short");
    const char* items = data_ + at_;
    at_ += static_cast<size_t>(count) * item_size;
    return items;
  }

  template <class Number>
  Number number() {
    Number value;
    std::memcpy(&value, take(1, sizeof value), sizeof value);
    return value;
  }

  std::string text() {
    const int32_t length = number<int32_t>();
    return std::string(take(length, 1), static_cast<size_t>(length));
  }

  void align() { take(static_cast<int64_t>((16 - at_ % 16) % 16), 1); }

 private:
  const char* data_;
  size_t size_, at_;
};

namespace openfst {

constexpr int32_t kMagic = 2125659606, kSymbolTableMagic = 2125658996;
constexpr int32_t kInputSymbols = 1, kOutputSymbols = 2, kAligned = 4;
constexpr int64_t kMaxCount = std::numeric_limits<int32_t>::max();

struct ConstState {
  float final;
  uint32_t first_arc, arcs, input_epsilons, output_epsilons;
};

inline std::string printable(std::string name) {
  if (name.size() > 40) name.resize(40);
  for (char& c : name)
    if (c < ' ' || c > '~') c = '?';
  return name;
}

inline void skip_symbol_table(Reader& in) {
  if (in.number<int32_t>() != kSymbolTableMagic) throw FormatError("a symbol table is damaged");
  in.text();
  in.number<int64_t>();
  for (int64_t symbols = in.number<int64_t>(); symbols > 0; --symbols) {
    in.text();
    in.number<int64_t>();
  }
}

inline void append_arcs(Graph& graph, const char* bytes, int64_t count) {
  const size_t before = graph.owned_arcs.size();
  if (static_cast<int64_t>(before) + count > kMaxCount) throw FormatError("it has too many arcs");
  graph.owned_arcs.resize(before + static_cast<size_t>(count));
  if (count) std::memcpy(&graph.owned_arcs[before], bytes, static_cast<size_t>(count) * sizeof(Arc));
}

inline void read_vector(Reader& in, int64_t states, Graph& graph) {
  // A machine written to a pipe does not know its number of states.
  for (int64_t state = 0; states < 0 ? in.left() > 0 : state < states; ++state) {
    graph.finals.push_back(in.number<float>());
    const int64_t arcs = in.number<int64_t>();
    append_arcs(graph, in.take(arcs, sizeof(Arc)), arcs);
    graph.first_arc.push_back(static_cast<uint32_t>(graph.owned_arcs.size()));
  }
}

inline void read_const(Reader& in, int64_t states, int64_t arcs, bool aligned, Graph& graph) {
  if (aligned) in.align();
  const char* table = in.take(states, sizeof(ConstState));
  if (aligned) in.align();
  const char* bytes = in.take(arcs, sizeof(Arc));
  graph.finals.reserve(static_cast<size_t>(states));
  graph.first_arc.reserve(static_cast<size_t>(states) + 1);
  for (int64_t number = 0; number < states; ++number) {
    ConstState state;
    std::memcpy(&state, table + number * sizeof state, sizeof state);
    if (state.first_arc != graph.arc_count() || int64_t{state.first_arc} + state.arcs > arcs)
      throw FormatError("the arcs of state " + std::to_string(number) + " are misplaced");
    graph.finals.push_back(state.final);
    graph.first_arc.push_back(state.first_arc + state.arcs);
  }
  if (reinterpret_cast<uintptr_t>(bytes) % alignof(Arc) == 0)
    graph.mapped_arcs = reinterpret_cast<const Arc*>(bytes);
  else
    append_arcs(graph, bytes, arcs);
}

inline void validate(const Graph& graph) {
  const auto tropical = [](float weight) { return weight > -kInfinity; };  // False for NaN too.
  for (uint32_t state = 0; state < graph.size(); ++state) {
    bool sound = tropical(graph.finals[state]);
    for (const Arc *arc = graph.begin(state), *end = graph.end(state); arc != end; ++arc)
      sound &= arc->input >= 0 && arc->output >= 0 && arc->next < graph.size() &&
               tropical(arc->weight);
    if (!sound)
      throw FormatError("state " + std::to_string(state) + " has a bad label, weight or target");
  }
}

inline Graph read(Reader& in) {
  if (in.number<int32_t>() != kMagic) throw FormatError("it is not an OpenFst transducer");
  const std::string type = in.text(), arc_type = in.text();
  const int32_t version = in.number<int32_t>(), flags = in.number<int32_t>();
  in.number<uint64_t>();  // Properties are claims, so they are worked out again.
  const int64_t start = in.number<int64_t>(), states = in.number<int64_t>();
  const int64_t arcs = in.number<int64_t>();
  if (arc_type != "standard")
    throw FormatError("its arc type is '" + printable(arc_type) +
                      "'; only 'standard' (tropical weights) can be run");
  if (states > kMaxCount || arcs > kMaxCount) throw FormatError("it has too many states or arcs");
  if (flags & kInputSymbols) skip_symbol_table(in);
  if (flags & kOutputSymbols) skip_symbol_table(in);

  Graph graph;
  if (type == "vector")
    read_vector(in, states, graph);
  else if (type == "const")
    read_const(in, states, arcs, version == 1 || (flags & kAligned), graph);
  else
    throw FormatError("its type is '" + printable(type) + "'; convert it to 'vector' or 'const'");
  if (start < -1 || start >= int64_t{graph.size()}) throw FormatError("its start state is missing");
  graph.start = static_cast<uint32_t>(start);
  validate(graph);
  return graph;
}

}  // namespace openfst
}  // namespace fst
