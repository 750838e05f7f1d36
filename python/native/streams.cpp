// Piecewise compression and decompression, and random access.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>

#include <algorithm>
#include <mutex>
#include <vector>

#include "buffers.hpp"
#include "gil.hpp"
#include "options.hpp"
#include "voraz/archive.hpp"
#include "voraz/detail/threads.hpp"

namespace voraz::python {
namespace {

// Copies what a Python function returns. Lending it our memory would let it keep a stale view.
template <class... Arguments>
std::size_t fill(std::span<std::byte> buffer, const nb::callable& read, Arguments... arguments) {
  const GilHeld held;
  const Input result(read(arguments..., buffer.size()));
  if (result.span().size() > buffer.size()) {
    throw Error(ErrorKind::io, "the file returned more bytes than were asked for");
  }
  std::copy(result.span().begin(), result.span().end(), buffer.begin());
  return result.span().size();
}

// Hands its output back, so that the library's threads never call into Python.
class Encoder {
 public:
  explicit Encoder(const Compressing& held)
      : base_(held.base),
        compressor_([this](auto bytes) { ready_.insert(ready_.end(), bytes.begin(), bytes.end()); },
                    held.options()) {}

  nb::bytes write(nb::handle data) {
    const Input input(data);
    return output_of([&] { compressor_.write(input.span()); });
  }

  nb::bytes finish() {
    return output_of([&] { compressor_.finish(); });
  }

 private:
  template <class Step>
  nb::bytes output_of(const Step& step) {
    const auto lock = without_gil([&] {
      std::unique_lock taken(mutex_);
      step();
      return taken;
    });
    nb::bytes output(ready_.data(), ready_.size());
    ready_.clear();
    return output;
  }

  std::mutex mutex_;
  std::vector<std::byte> ready_;
  OptionalBase base_;
  Compressor compressor_;
};

class Decoder {
 public:
  Decoder(const nb::callable& read, const Restoring& held)
      : read_(read),
        base_(held.base),
        decompressor_([this](auto buffer) { return fill(buffer, read_); }, held.options()) {}

  std::size_t read_into(nb::handle out) {
    const Output output(out);
    return without_gil([&] {
      const std::lock_guard lock(mutex_);
      return decompressor_.read_some(output.span());
    });
  }

 private:
  std::mutex mutex_;
  nb::callable read_;
  OptionalBase base_;
  Decompressor decompressor_;
};

struct HeldArchive {
  OptionalBase base;
  Archive archive;
};

void open_with_path(HeldArchive* self, const std::filesystem::path& path,
                    const OptionalBase& base) {
  Archive archive = without_gil([&] { return Archive(path, pointer_to(base)); });
  new (self) HeldArchive{base, std::move(archive)};
}

void open_with_reader(HeldArchive* self, const nb::callable& read_at, std::uint64_t size,
                      const OptionalBase& base) {
  const ReadAt read_all = [read_at](std::uint64_t offset, std::span<std::byte> buffer) {
    for (std::size_t done = 0; done < buffer.size();) {
      const std::size_t more = fill(buffer.subspan(done), read_at, offset + done);
      if (more == 0) throw Error(ErrorKind::truncated, "the file has shrunk since it was opened");
      done += more;
    }
  };
  new (self) HeldArchive{base, Archive(read_all, size, pointer_to(base))};
}

// Gives each thread huge pages of its own to fault in. Decoders write neighbouring blocks, so left
// to them, each page would be cleared by several at once.
void fault_in(nb::handle out, unsigned threads) {
  constexpr std::size_t kPiece = 16 << 20;
  const Output output(out);
  const std::span<std::byte> memory = output.span();
  const std::size_t page = getpagesize();
  without_gil([&] {
    run_in_order((memory.size() + kPiece - 1) / kPiece, threads, [&](std::size_t piece) {
      const std::size_t end = std::min((piece + 1) * kPiece, memory.size());
      for (std::size_t at = piece * kPiece; at < end; at += page) memory[at] = std::byte{0};
      return [] {};
    });
  });
}

nb::tuple describe(const Shard& shard) {
  const Contents& contents = shard.contents;
  nb::list tensors;
  for (const Tensor& tensor : contents.tensors) {
    nb::list shape;
    for (const std::uint64_t extent : tensor.shape) shape.append(extent);
    tensors.append(nb::make_tuple(to_str(tensor.name), to_str(tensor.type), nb::tuple(shape),
                                  tensor.offset, tensor.size));
  }
  nb::dict metadata;
  for (const auto& [key, value] : contents.metadata) metadata[to_str(key)] = to_str(value);
  return nb::make_tuple(shard.offset, to_str(contents.format), tensors, metadata);
}

nb::list describe_shards(const HeldArchive& held) {
  nb::list shards;
  for (const Shard& shard : *without_gil([&] { return &held.archive.shards(); })) {
    shards.append(describe(shard));
  }
  return shards;
}

}  // namespace

void bind_streams(nb::module_& module) {
  module.def("fault_in", fault_in);

  nb::class_<Encoder>(module, "Encoder")
      .def(nb::init<const Compressing&>())
      .def("write", &Encoder::write)
      .def("finish", &Encoder::finish);

  nb::class_<Decoder>(module, "Decoder")
      .def(nb::init<const nb::callable&, const Restoring&>())
      .def("read_into", &Decoder::read_into);

  nb::class_<HeldArchive>(module, "Archive")
      .def("__init__", open_with_path)
      .def("__init__", open_with_reader)
      .def("size", [](const HeldArchive& held) { return held.archive.size(); })
      .def("padding", [](const HeldArchive& held) { return held.archive.padding(); })
      .def("format_version", [](const HeldArchive& held) { return held.archive.format_version(); })
      .def("warnings",
           [](const HeldArchive& held) {
             return to_list(held.archive.warnings(), "backslashreplace");
           })
      .def("shards", describe_shards)
      .def("read_into",
           [](const HeldArchive& held, std::uint64_t offset, nb::handle out, unsigned threads) {
             const Output output(out);
             without_gil([&] { held.archive.read(offset, output.span(), threads); });
           });
}

}  // namespace voraz::python
