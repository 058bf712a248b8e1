// Any bytes as an OpenFst file. What the reader accepts is indexed and searched both ways.
#include "search.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (!size) return 0;
  fst::Graph graph;
  try {
    // In a FAR, a transducer may start at any offset.
    fst::Reader in(reinterpret_cast<const char*>(data), size, data[0] % 32);
    graph = fst::openfst::read(in);
  } catch (const fst::FormatError&) {
    return 0;
  }
  for (bool inverse : {false, true}) {
    const fst::Machine machine(graph, inverse);
    for (const std::vector<fst::Label>& input : {std::vector<fst::Label>{}, {'a', 'b'}})
      search({{&machine, false}}, input, 3);
  }
  return 0;
}
