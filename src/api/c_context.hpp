// What stands behind a voraz_context.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>

#include "api/packer.hpp"
#include "api/status.hpp"
#include "api/unpacker.hpp"
#include "layout/header.hpp"
#include "voraz/base.hpp"
#include "voraz/context.h"

namespace voraz::api {

// Threads and memory, all taken at once.
struct Engine {
  explicit Engine(unsigned threads);

  Crew crew;
  Packer packer{crew};
  Unpacker unpacker{crew};
};

void require(bool condition, const char* fault);
inline void require_pointers(bool are_given) { require(are_given, "a pointer is null"); }
// For what a callback returns.
void require_success(int result, const char* callback);

}  // namespace voraz::api

struct voraz_context {
  enum class Stream { none, compressing, decompressing };

  // For a call that codes. It abandons any stream.
  voraz::api::Engine& take_engine();
  [[nodiscard]] voraz::DecompressOptions decompress_options() const {
    return {.max_size = max_size, .base = options.base};
  }

  voraz::CompressOptions options;  // which points at the next two
  std::array<std::uint64_t, voraz::layout::kMaxRank> shape = {};
  std::optional<voraz::Base> base;
  std::uint64_t max_size = std::numeric_limits<std::uint64_t>::max();

  Stream stream = Stream::none;
  voraz::Source source;
  voraz::Sink sink;
  std::unique_ptr<voraz::api::Engine> engine;
  voraz::api::Message error = {};
};

namespace voraz::api {

// Runs one call of the C API, and keeps its message.
template <class Call>
voraz_status guarded(voraz_context* context, Call&& call) noexcept {
  if (context == nullptr) return VORAZ_INVALID_ARGUMENT;
  context->error[0] = '\0';
  return guarded(call, &context->error);
}

}  // namespace voraz::api
