// Piecewise compression and decompression, and random access.
#include <nanobind/stl/filesystem.h>

#include <algorithm>
#include <mutex>
#include <vector>

#include "buffers.hpp"
#include "gil.hpp"
#include "voraz/archive.hpp"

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
  explicit Encoder(const CompressOptions& options)
      : compressor_([this](auto bytes) { ready_.insert(ready_.end(), bytes.begin(), bytes.end()); },
                    options) {}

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
  Compressor compressor_;
};

class Decoder {
 public:
  Decoder(const nb::callable& read, const DecompressOptions& options)
      : read_(read), decompressor_([this](auto buffer) { return fill(buffer, read_); }, options) {}

  std::size_t read_into(nb::handle out) {
    const Output output(out);
    return without_gil([&] {
      const std::lock_guard lock(mutex_);
      return decompressor_.read(output.span());
    });
  }

 private:
  std::mutex mutex_;
  nb::callable read_;
  Decompressor decompressor_;
};

void open_with_reader(Archive* self, const nb::callable& read_at, std::uint64_t size) {
  const ReadAt read_all = [read_at](std::uint64_t offset, std::span<std::byte> buffer) {
    for (std::size_t done = 0; done < buffer.size();) {
      const std::size_t more = fill(buffer.subspan(done), read_at, offset + done);
      if (more == 0) throw Error(ErrorKind::truncated, "the file has shrunk since it was opened");
      done += more;
    }
  };
  new (self) Archive(read_all, size);
}

nb::tuple describe_contents(const Archive& archive) {
  const Contents& contents = *without_gil([&] { return &archive.contents(); });
  nb::list tensors;
  for (const Tensor& tensor : contents.tensors) {
    nb::list shape;
    for (const std::uint64_t extent : tensor.shape) shape.append(extent);
    tensors.append(nb::make_tuple(to_str(tensor.name), to_str(tensor.type), nb::tuple(shape),
                                  tensor.offset, tensor.size));
  }
  nb::dict metadata;
  for (const auto& [key, value] : contents.metadata) metadata[to_str(key)] = to_str(value);
  return nb::make_tuple(to_str(contents.format), tensors, metadata);
}

}  // namespace

void bind_streams(nb::module_& module) {
  nb::class_<Encoder>(module, "Encoder")
      .def(nb::init<const CompressOptions&>())
      .def("write", &Encoder::write)
      .def("finish", &Encoder::finish);

  nb::class_<Decoder>(module, "Decoder")
      .def(nb::init<const nb::callable&, const DecompressOptions&>())
      .def("read_into", &Decoder::read_into);

  nb::class_<Archive>(module, "Archive")
      .def(nb::init<const std::filesystem::path&>(), nb::call_guard<GilReleased>())
      .def("__init__", open_with_reader)
      .def("size", [](const Archive& archive) { return archive.size(); })
      .def("contents", describe_contents)
      .def("read_into",
           [](const Archive& archive, std::uint64_t offset, nb::handle out, unsigned threads) {
             const Output output(out);
             without_gil([&] { archive.read(offset, output.span(), threads); });
           });
}

}  // namespace voraz::python
