// Python strings as code points and back, and tuples of any class.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "buffer.h"

namespace fst {

namespace py = pybind11;

inline py::object stolen(PyObject* object) {
  if (!object) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

inline py::object text_of(const uint32_t* codes, size_t count) {
  uint32_t bits = 0;
  for (size_t at = 0; at < count; ++at) bits |= codes[at];
  if (bits < 0x100 || bits > 0xFFFF) return stolen(PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes, count));
  // The usual case, at a third of the cost.
  py::object text = stolen(PyUnicode_New(count, 0xFFFF));
  std::transform(codes, codes + count, PyUnicode_2BYTE_DATA(text.ptr()), [](uint32_t code) { return static_cast<Py_UCS2>(code); });
  return text;
}

inline py::object text_of(const Buffer<uint32_t>& codes) { return text_of(codes.begin(), codes.size()); }
inline py::object text_of(const std::vector<int32_t>& codes) {
  return text_of(reinterpret_cast<const uint32_t*>(codes.data()), codes.size());
}

inline void append_text(Buffer<uint32_t>& codes, py::handle text, size_t begin, size_t end) {
  const int kind = PyUnicode_KIND(text.ptr());
  const void* data = PyUnicode_DATA(text.ptr());
  uint32_t* out = codes.room(end - begin);
  for (size_t at = begin; at < end; ++at) *out++ = PyUnicode_READ(kind, data, at);
  codes.extend(end - begin);
}

inline size_t length_of(py::handle text) { return static_cast<size_t>(PyUnicode_GET_LENGTH(text.ptr())); }

// Its items are yet to be set.
inline py::object new_tuple(PyTypeObject* type, size_t count) {
  if (type == &PyTuple_Type) return stolen(PyTuple_New(count));
  py::object made = stolen(type->tp_alloc(type, count));
#if PY_VERSION_HEX >= 0x030E0000
  reinterpret_cast<PyTupleObject*>(made.ptr())->ob_hash = -1;  // Not worked out yet.
#endif
  return made;
}

}  // namespace fst
