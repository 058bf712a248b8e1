// Python strings as code points, and back.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstdint>
#include <vector>

namespace fst {

namespace py = pybind11;

inline py::object stolen(PyObject* object) {
  if (!object) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

template <class Code>
py::object text_of(const std::vector<Code>& codes) {
  static_assert(sizeof(Code) == sizeof(Py_UCS4));
  return stolen(PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes.data(), codes.size()));
}

inline void append_text(std::vector<uint32_t>& codes, py::handle text, size_t begin, size_t end) {
  const int kind = PyUnicode_KIND(text.ptr());
  const void* data = PyUnicode_DATA(text.ptr());
  for (size_t at = begin; at < end; ++at) codes.push_back(PyUnicode_READ(kind, data, at));
}

inline size_t length_of(py::handle text) { return static_cast<size_t>(PyUnicode_GET_LENGTH(text.ptr())); }

}  // namespace fst
