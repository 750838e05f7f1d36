#include <exception>

#include "bindings.hpp"
#include "voraz/error.hpp"

namespace voraz::python {
namespace {

// In voraz.errors.
const char* class_name(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::invalid_argument:
      return "InvalidArgumentError";
    case ErrorKind::bad_input:
      return "BadInputError";
    case ErrorKind::damaged:
      return "DamagedError";
    case ErrorKind::truncated:
      return "TruncatedError";
    case ErrorKind::foreign:
      return "ForeignError";
    case ErrorKind::unsupported:
      return "UnsupportedError";
    case ErrorKind::output_too_small:
      return "OutputTooSmallError";
    case ErrorKind::limit:
      return "LimitError";
    case ErrorKind::not_found:
      return "NotFoundError";
    case ErrorKind::overflow:
      return "SumOverflowError";
    case ErrorKind::io:
      return "FileError";
    case ErrorKind::wrong_base:
      return "WrongBaseError";
  }
  return "Error";
}

void translate(const std::exception_ptr& exception, void* errors) {
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    const nb::object type =
        nb::handle(static_cast<PyObject*>(errors)).attr(class_name(error.kind()));
    PyErr_SetObject(type.ptr(), to_str(error.what(), "backslashreplace").ptr());
  }
}

}  // namespace
}  // namespace voraz::python

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace voraz::python;
  // Objects that a daemon thread still holds at exit are no leak to report to users.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate,
                                    nb::module_::import_("voraz.errors").release().ptr());
  bind_codec(module);
  bind_streams(module);
  bind_codes(module);
  bind_paths(module);
}
