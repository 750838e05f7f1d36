// The tensors of all shards, as one list.
#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "frame/shards.hpp"
#include "voraz/archive.hpp"

namespace voraz::api {

class Catalogue {
 public:
  explicit Catalogue(frame::Shards shards);
  Catalogue(const Catalogue&) = delete;
  Catalogue& operator=(const Catalogue&) = delete;

  // These throw if a header could not be read, since the list may then be short.
  [[nodiscard]] const std::vector<Shard>& shards() const;
  [[nodiscard]] const Contents& contents() const;
  // This throws for that reason only if the name is not in the headers that were read.
  [[nodiscard]] const Tensor& tensor(std::string_view name) const;

 private:
  struct Named {
    const Tensor* first = nullptr;
    const Tensor* second = nullptr;
  };

  [[nodiscard]] const Contents& merged() const;

  frame::Shards shards_;
  Contents merged_;  // empty if there is just one shard
  std::unordered_map<std::string_view, Named> by_name_;
};

}  // namespace voraz::api
