#include "api/c_context.hpp"

#include <algorithm>
#include <string>

#include "system/threads.hpp"

using voraz::Error;
using voraz::ErrorKind;
using voraz::api::Engine;
using voraz::api::guarded;
using voraz::api::is_buffer;
using voraz::api::require;
using voraz::api::require_pointers;
using voraz::api::require_success;
using voraz::frame::Bytes;
using Stream = voraz_context::Stream;

static_assert(VORAZ_FORMAT_GZIP == static_cast<int>(voraz::Format::gzip) &&
              VORAZ_FORMAT_VRZ1 == static_cast<int>(voraz::Format::vrz1));
static_assert(VORAZ_ELEMENT_INT64 == static_cast<int>(voraz::ElementType::int64) &&
              VORAZ_ELEMENT_FLOAT64 == static_cast<int>(voraz::ElementType::float64));

namespace voraz::api {

Engine::Engine(unsigned threads) : crew(threads) {
  crew.prepare_all();
  packer.reserve();
  unpacker.reserve();
}

void require(bool condition, const char* fault) {
  if (!condition) throw Error(ErrorKind::invalid_argument, fault);
}

void require_success(int result, const char* callback) {
  if (result == 0) return;
  throw Error(ErrorKind::io, std::string("the ") + callback + " callback has failed, returning " +
                                 std::to_string(result));
}

}  // namespace voraz::api

Engine& voraz_context::take_engine() {
  stream = Stream::none;
  if (!engine) engine = std::make_unique<Engine>(options.threads);
  return *engine;
}

namespace {

Bytes input_of(const void* data, std::size_t size) {
  require_pointers(is_buffer(data, size));
  return {static_cast<const voraz::Byte*>(data), size};
}

std::span<voraz::Byte> output_of(void* data, std::size_t size) {
  require_pointers(is_buffer(data, size));
  return {static_cast<voraz::Byte*>(data), size};
}

// A result is 0 unless the call succeeds.
template <class Number>
Number& cleared(Number* result) {
  require_pointers(result != nullptr);
  return *result = 0;
}

// Two pointers fit inside a std::function, so neither of these allocates.
voraz::Sink sink_of(voraz_write_fn write, void* user) {
  require_pointers(write != nullptr);
  return [write, user](std::span<const std::byte> bytes) {
    require_success(write(user, bytes.data(), bytes.size()), "write");
  };
}

voraz::Source source_of(voraz_read_fn read, void* user) {
  require_pointers(read != nullptr);
  return [read, user](std::span<std::byte> buffer) {
    std::size_t size = 0;
    require_success(read(user, buffer.data(), buffer.size(), &size), "read");
    require(size <= buffer.size(), "the read callback claims more bytes than were asked for");
    return size;
  };
}

void set_option(voraz_context& context, int option, std::uint64_t value) {
  voraz::CompressOptions& options = context.options;
  switch (option) {
    case VORAZ_OPTION_LEVEL:
      require(value >= voraz::kFastestLevel && value <= voraz::kBestLevel,
              "the level must be from 1 to 9");
      options.level = static_cast<int>(value);
      return;
    case VORAZ_OPTION_ELEMENT:
      require(value <= VORAZ_ELEMENT_FLOAT64, "there is no such element type");
      options.element.type = static_cast<voraz::ElementType>(value);
      return;
    case VORAZ_OPTION_BIG_ENDIAN:
      require(value <= 1, "VORAZ_OPTION_BIG_ENDIAN must be 0 or 1");
      options.element.order = value == 1 ? voraz::ByteOrder::big : voraz::ByteOrder::little;
      return;
    case VORAZ_OPTION_THREADS:
      value = std::min<std::uint64_t>(value, voraz::kMaxThreads);
      if (value != options.threads) context.engine.reset();
      options.threads = static_cast<unsigned>(value);
      return;
    case VORAZ_OPTION_FORMAT:
      require(value <= VORAZ_FORMAT_VRZ1, "there is no such format");
      options.format = static_cast<voraz::Format>(value);
      return;
    case VORAZ_OPTION_MAX_SIZE:
      context.max_size = value;
      return;
    default:
      throw Error(ErrorKind::unsupported, "this version has no option " + std::to_string(option));
  }
}

template <class Change>
voraz_status change_options(voraz_context* context, Change change) {
  return guarded(context, [&] {
    change();
    context->stream = Stream::none;
    context->options.base = context->base ? &*context->base : nullptr;
  });
}

Engine& engine_of_stream(voraz_context& context, Stream stream) {
  require(context.stream == stream, "no such stream has been begun, or it has ended");
  return *context.engine;
}

}  // namespace

voraz_status voraz_context_create(voraz_context** context) {
  if (context == nullptr) return VORAZ_INVALID_ARGUMENT;
  *context = nullptr;
  return guarded([&] { *context = new voraz_context; });
}

void voraz_context_free(voraz_context* context) { delete context; }

const char* voraz_context_error(const voraz_context* context) {
  return context != nullptr ? context->error.data() : "the context is null";
}

voraz_status voraz_context_set(voraz_context* context, int option, uint64_t value) {
  return change_options(context, [&] { set_option(*context, option, value); });
}

voraz_status voraz_context_set_shape(voraz_context* context, const uint64_t* shape, size_t rank) {
  return change_options(context, [&] {
    require_pointers(is_buffer(shape, rank));
    require(rank <= context->shape.size(), "a shape has at most 64 extents");
    std::copy_n(shape, rank, context->shape.begin());
    context->options.shape = std::span(context->shape).first(rank);
  });
}

voraz_status voraz_context_set_base(voraz_context* context, const void* base, size_t size) {
  return change_options(context, [&] {
    const Bytes bytes = input_of(base, size);
    context->base =
        base != nullptr ? std::optional(voraz::Base(std::as_bytes(bytes))) : std::nullopt;
  });
}

voraz_status voraz_context_set_base_path(voraz_context* context, const char* path) {
  return change_options(context, [&] {
    context->base = path != nullptr ? std::optional(voraz::Base(path)) : std::nullopt;
  });
}

size_t voraz_context_compress_bound(const voraz_context* context, size_t size) {
  return voraz::compress_bound(size,
                               context != nullptr ? context->options : voraz::CompressOptions());
}

voraz_status voraz_context_compress(voraz_context* context, const void* src, size_t size, void* dst,
                                    size_t capacity, size_t* written) {
  return guarded(context, [&] {
    size_t& result = cleared(written);
    voraz::api::Packer& packer = context->take_engine().packer;
    packer.start(context->options, output_of(dst, capacity));
    result = packer.finish(input_of(src, size)).written;
  });
}

voraz_status voraz_context_decompress(voraz_context* context, const void* src, size_t size,
                                      void* dst, size_t capacity, size_t* written) {
  return guarded(context, [&] {
    size_t& result = cleared(written);
    voraz::api::Unpacker& unpacker = context->take_engine().unpacker;
    unpacker.start(context->decompress_options(), input_of(src, size));
    result = unpacker.fill(output_of(dst, capacity));
  });
}

voraz_status voraz_context_decompressed_size(voraz_context* context, const void* src, size_t size,
                                             uint64_t* restored_size) {
  return guarded(context, [&] {
    uint64_t& result = cleared(restored_size);
    voraz::api::Unpacker& unpacker = context->take_engine().unpacker;
    unpacker.start(context->decompress_options(), input_of(src, size));
    result = unpacker.size();
  });
}

voraz_status voraz_compress_begin(voraz_context* context, voraz_write_fn write, void* user) {
  return guarded(context, [&] {
    Engine& engine = context->take_engine();
    context->sink = sink_of(write, user);
    engine.packer.start(context->options, context->sink);
    context->stream = Stream::compressing;
  });
}

voraz_status voraz_compress_write(voraz_context* context, const void* src, size_t size) {
  return guarded(context, [&] {
    engine_of_stream(*context, Stream::compressing).packer.write(input_of(src, size));
  });
}

voraz_status voraz_compress_finish(voraz_context* context) {
  return guarded(context, [&] { engine_of_stream(*context, Stream::compressing).packer.finish(); });
}

voraz_status voraz_decompress_begin(voraz_context* context, voraz_read_fn read, void* user) {
  return guarded(context, [&] {
    Engine& engine = context->take_engine();
    context->source = source_of(read, user);
    engine.unpacker.start(context->decompress_options(), context->source);
    context->stream = Stream::decompressing;
  });
}

voraz_status voraz_decompress_read(voraz_context* context, void* dst, size_t capacity,
                                   size_t* written) {
  return guarded(context, [&] {
    size_t& result = cleared(written);
    require(capacity > 0, "a read needs room for at least one byte");
    result = engine_of_stream(*context, Stream::decompressing)
                 .unpacker.read_some(std::as_writable_bytes(output_of(dst, capacity)));
  });
}

voraz_status voraz_compress_stream(voraz_context* context, voraz_read_fn read, voraz_write_fn write,
                                   void* user) {
  return guarded(context, [&] {
    voraz::api::Packer& packer = context->take_engine().packer;
    const voraz::Sink sink = sink_of(write, user);
    packer.start(context->options, sink);
    packer.finish(source_of(read, user));
  });
}

voraz_status voraz_decompress_stream(voraz_context* context, voraz_read_fn read,
                                     voraz_write_fn write, void* user) {
  return guarded(context, [&] {
    voraz::api::Unpacker& unpacker = context->take_engine().unpacker;
    const voraz::Source source = source_of(read, user);
    unpacker.start(context->decompress_options(), source);
    unpacker.drain(sink_of(write, user));
  });
}
