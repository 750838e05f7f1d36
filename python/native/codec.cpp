// Whole buffers.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <functional>

#include "buffers.hpp"
#include "gil.hpp"
#include "options.hpp"
#include "voraz/recover.hpp"

namespace voraz::python {
namespace {

using Bytes = std::span<const std::byte>;

void require_apart(Bytes output, Bytes other, const std::string& what) {
  const std::less<> before;
  if (!output.empty() && !other.empty() && before(other.data(), output.data() + output.size()) &&
      before(output.data(), other.data() + other.size())) {
    throw Error(ErrorKind::invalid_argument, "the output overlaps " + what);
  }
}

template <class Convert>
std::size_t convert_into(nb::handle data, nb::handle out, const OptionalBase& base,
                         const Convert& convert) {
  const Input input(data);
  const Output output(out);
  require_apart(output.span(), input.span(), "the input");
  if (base && base->bytes) require_apart(output.span(), base->bytes->span(), "the base");
  return without_gil([&] { return convert(input.span(), output.span()); });
}

nb::bytes compress_to_bytes(nb::handle data, const Compressing& held) {
  const Input input(data);
  const CompressOptions options = held.options();
  NewBytes result(compress_bound(input.span().size(), options));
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

nb::bytes decompress_to_bytes(nb::handle data, const Restoring& held) {
  const DecompressOptions options = held.options();
  const Input borrowed(data);
  const Bytes input = borrowed.span();
  const bool is_gzip =
      input.size() >= 2 && input[0] == std::byte{0x1F} && input[1] == std::byte{0x8B};
  if (is_gzip) return inflate_to_bytes(input, options);
  NewBytes result(without_gil([&] { return decompressed_size(input, options); }));
  return result.finish(without_gil([&] { return decompress(input, result.span(), options); }));
}

nb::tuple recover_to_bytes(nb::handle data, const Restoring& held) {
  const Input borrowed(data);
  const Bytes input = borrowed.span();
  const ReadAt read_at = [input](std::uint64_t offset, std::span<std::byte> buffer) {
    std::copy_n(input.subspan(offset).begin(), buffer.size(), buffer.begin());
  };
  std::vector<std::byte> restored;
  const Sink append = [&](Bytes bytes) {
    restored.insert(restored.end(), bytes.begin(), bytes.end());
  };
  const Recovery recovery =
      without_gil([&] { return recover(read_at, input.size(), append, held.options()); });
  nb::list lost;
  for (const LostRange& range : recovery.lost) {
    lost.append(
        nb::make_tuple(range.offset, range.size, range.size_is_known, to_list(range.tensors)));
  }
  return nb::make_tuple(nb::bytes(restored.data(), restored.size()), lost,
                        to_list(recovery.warnings, "backslashreplace"));
}

void bind_options(nb::module_& module) {
  module.attr("DEFAULT_LEVEL") = kDefaultLevel;
  nb::enum_<Format>(module, "Format")
      .value("vrz", Format::vrz)
      .value("gzip", Format::gzip)
      .value("vrz1", Format::vrz1);

  using std::filesystem::path;
  nb::class_<HeldBase>(module, "Base")
      .def_static("from_path",
                  [](const path& file) {
                    return HeldBase{nullptr, without_gil([&] { return Base(file); })};
                  })
      .def_static("from_buffer",
                  [](nb::handle data) {
                    const auto bytes = std::make_shared<const Input>(data);
                    return HeldBase{bytes, without_gil([&] { return Base(bytes->span()); })};
                  })
      .def("for_input",
           [](const HeldBase& held, const path& input) {
             return HeldBase{held.bytes, held.base.for_input(input)};
           })
      .def("files", [](const HeldBase& held) { return held.base.files(); });

  nb::class_<Compressing>(module, "CompressOptions")
      .def("__init__", [](Compressing* self, Format format, std::string_view element,
                          const std::vector<std::uint64_t>& shape,
                          const std::vector<std::string_view>& names, unsigned threads, int level,
                          const OptionalBase& base) {
        std::vector<Element> fields(names.size());
        std::transform(names.begin(), names.end(), fields.begin(), parse_element);
        new (self) Compressing{format, parse_element(element), shape, fields, threads, level, base};
      });
  nb::class_<Restoring>(module, "DecompressOptions")
      .def(nb::init<unsigned, std::uint64_t, OptionalBase>());
}

}  // namespace

void bind_codec(nb::module_& module) {
  module.def("version", version);
  module.def("instruction_set", instruction_set);
  bind_options(module);

  module.def("compress_bound", [](std::size_t size, const Compressing& held) {
    return compress_bound(size, held.options());
  });
  module.def("compress", compress_to_bytes);
  module.def("decompress", decompress_to_bytes);
  module.def("recover", recover_to_bytes);
  module.def("compress_into", [](nb::handle data, nb::handle out, const Compressing& held) {
    return convert_into(data, out, held.base,
                        [&](auto from, auto to) { return compress(from, to, held.options()); });
  });
  module.def("decompress_into", [](nb::handle data, nb::handle out, const Restoring& held) {
    return convert_into(data, out, held.base,
                        [&](auto from, auto to) { return decompress(from, to, held.options()); });
  });
  module.def("decompressed_size", [](nb::handle data, const Restoring& held) {
    const Input input(data);
    return without_gil([&] { return decompressed_size(input.span(), held.options()); });
  });
}

}  // namespace voraz::python
