// Python's memory as spans. Construct and destroy these with the GIL held.
#pragma once

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "bindings.hpp"

namespace voraz::python {

// A contiguous buffer, which its owner cannot resize or free meanwhile. Writable unless T is const.
template <class T>
class Borrowed {
 public:
  explicit Borrowed(nb::handle owner) {
    const int flags = std::is_const_v<T> ? PyBUF_SIMPLE : PyBUF_WRITABLE;
    if (PyObject_GetBuffer(owner.ptr(), &view_, flags) != 0) throw nb::python_error();
  }
  Borrowed(const Borrowed&) = delete;
  Borrowed& operator=(const Borrowed&) = delete;
  ~Borrowed() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::span<T> span() const {
    return {static_cast<T*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(T)};
  }

 private:
  Py_buffer view_{};
};

using Input = Borrowed<const std::byte>;
using Output = Borrowed<std::byte>;

// A bytes object that is filled before Python sees it.
class NewBytes {
 public:
  explicit NewBytes(std::size_t size) : bytes_(PyBytes_FromStringAndSize(nullptr, checked(size))) {
    if (bytes_ == nullptr) throw nb::python_error();
    locate(size);
    ask_for_huge_pages();
  }
  NewBytes(const NewBytes&) = delete;
  NewBytes& operator=(const NewBytes&) = delete;
  ~NewBytes() { Py_XDECREF(bytes_); }

  // Needs no GIL.
  [[nodiscard]] std::span<std::byte> span() const { return span_; }

  void grow(std::size_t size) {
    resize(size);
    ask_for_huge_pages();
  }

  nb::bytes finish(std::size_t size) {
    resize(size);
    return nb::steal<nb::bytes>(std::exchange(bytes_, nullptr));
  }

 private:
  // Twice a huge page, so that at least one fits whatever the alignment.
  static constexpr std::size_t kHugePagesFrom = 4 << 20;

  static Py_ssize_t checked(std::size_t size) {
    if (size > PY_SSIZE_T_MAX) throw std::bad_alloc();
    return static_cast<Py_ssize_t>(size);
  }

  // The stable ABI can only copy. Every CPython so far can also resize in place, so that function
  // is looked up, and used if it is there.
  void resize(std::size_t size) {
    using Resize = int(PyObject**, Py_ssize_t);
    static auto* const in_place = reinterpret_cast<Resize*>(dlsym(RTLD_DEFAULT, "_PyBytes_Resize"));
    if (in_place == nullptr) {
      NewBytes copy(size);
      std::copy_n(span().begin(), std::min(size, span().size()), copy.span().begin());
      std::swap(bytes_, copy.bytes_);
    } else if (in_place(&bytes_, checked(size)) != 0) {
      throw nb::python_error();
    }
    locate(size);
  }

  void locate(std::size_t size) {
    span_ = {reinterpret_cast<std::byte*>(PyBytes_AsString(bytes_)), size};
  }

  // Faulting in small pages takes longer than decoding into them. The advice covers the object's
  // first page too, because realloc cannot move a mapping that advice has split.
  void ask_for_huge_pages() const {
#ifdef MADV_HUGEPAGE
    const std::span<std::byte> bytes = span();
    if (bytes.size() < kHugePagesFrom) return;
    const std::size_t lead = reinterpret_cast<std::uintptr_t>(bytes.data()) % getpagesize();
    madvise(bytes.data() - lead, lead + bytes.size(), MADV_HUGEPAGE);
#endif
  }

  PyObject* bytes_;
  std::span<std::byte> span_;
};

}  // namespace voraz::python
