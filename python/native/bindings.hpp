// The extension is private: python/voraz checks the arguments and gives them their public form.
#pragma once

#include <nanobind/nanobind.h>

#include <span>
#include <string>
#include <string_view>

namespace voraz::python {

namespace nb = nanobind;

void bind_codec(nb::module_& module);
void bind_streams(nb::module_& module);
void bind_codes(nb::module_& module);
void bind_paths(nb::module_& module);
void bind_graph_files(nb::module_& module);

// Names from files need not be UTF-8. Like file names, they keep such bytes as lone surrogates.
inline nb::str to_str(std::string_view text, const char* errors = "surrogateescape") {
  PyObject* str = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), errors);
  if (str == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(str);
}

inline nb::list to_list(std::span<const std::string> texts,
                        const char* errors = "surrogateescape") {
  nb::list list;
  for (const std::string& text : texts) list.append(to_str(text, errors));
  return list;
}

inline std::string_view to_view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

}  // namespace voraz::python
