// Whole buffers.
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <functional>

#include "buffers.hpp"
#include "gil.hpp"
#include "voraz/compress.hpp"

namespace voraz::python {
namespace {

using Bytes = std::span<const std::byte>;

template <class Convert>
std::size_t convert_into(nb::handle data, nb::handle out, const Convert& convert) {
  const Input input(data);
  const Output output(out);
  const Bytes from = input.span();
  const Bytes to = output.span();
  const std::less<> before;
  if (!from.empty() && !to.empty() && before(from.data(), to.data() + to.size()) &&
      before(to.data(), from.data() + from.size())) {
    throw Error(ErrorKind::invalid_argument, "the output overlaps the input");
  }
  return without_gil([&] { return convert(from, output.span()); });
}

nb::bytes compress_to_bytes(nb::handle data, const CompressOptions& options) {
  const Input input(data);
  NewBytes result(compress_bound(input.span().size(), options.format));
  return result.finish(without_gil([&] { return compress(input.span(), result.span(), options); }));
}

// gzip does not record its size, and growing the result is quicker than inflating twice.
nb::bytes inflate_to_bytes(Bytes input, const DecompressOptions& options) {
  NewBytes result(2 * input.size());
  Decompressor inflater(
      [&](std::span<std::byte> buffer) {
        const std::size_t size = std::min(buffer.size(), input.size());
        std::copy_n(input.begin(), size, buffer.begin());
        input = input.subspan(size);
        return size;
      },
      options);
  for (std::size_t size = 0;; result.grow(2 * size)) {
    size += without_gil([&] { return inflater.read(result.span().subspan(size)); });
    if (size < result.span().size()) return result.finish(size);
  }
}

nb::bytes decompress_to_bytes(nb::handle data, const DecompressOptions& options) {
  const Input borrowed(data);
  const Bytes input = borrowed.span();
  const bool is_gzip =
      input.size() >= 2 && input[0] == std::byte{0x1F} && input[1] == std::byte{0x8B};
  if (is_gzip) return inflate_to_bytes(input, options);
  NewBytes result(without_gil([&] { return decompressed_size(input, options); }));
  return result.finish(without_gil([&] { return decompress(input, result.span(), options); }));
}

}  // namespace

void bind_codec(nb::module_& module) {
  module.def("version", version);
  module.def("instruction_set", instruction_set);

  nb::enum_<Format>(module, "Format").value("vrz", Format::vrz).value("gzip", Format::gzip);
  nb::class_<CompressOptions>(module, "CompressOptions")
      .def("__init__",
           [](CompressOptions* self, Format format, std::string_view element, unsigned threads) {
             new (self) CompressOptions{format, parse_element(element), threads};
           });
  nb::class_<DecompressOptions>(module, "DecompressOptions")
      .def("__init__", [](DecompressOptions* self, unsigned threads, std::uint64_t max_size) {
        new (self) DecompressOptions{threads, max_size};
      });

  module.def("compress_bound", [](std::size_t size, Format f) { return compress_bound(size, f); });
  module.def("compress", compress_to_bytes);
  module.def("decompress", decompress_to_bytes);
  module.def("compress_into", [](nb::handle data, nb::handle out, const CompressOptions& options) {
    return convert_into(data, out, [&](auto from, auto to) { return compress(from, to, options); });
  });
  module.def("decompress_into",
             [](nb::handle data, nb::handle out, const DecompressOptions& options) {
               return convert_into(
                   data, out, [&](auto from, auto to) { return decompress(from, to, options); });
             });
  module.def("decompressed_size", [](nb::handle data, const DecompressOptions& options) {
    const Input input(data);
    return without_gil([&] { return decompressed_size(input.span(), options); });
  });
}

}  // namespace voraz::python
