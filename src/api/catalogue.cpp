#include "api/catalogue.hpp"

#include <string>
#include <utility>

namespace voraz::api {

Catalogue::Catalogue(frame::Shards shards) : shards_(std::move(shards)) {
  if (shards_.found.size() > 1) {
    merged_.format = shards_.found.front().contents.format;
    for (const Shard& shard : shards_.found) {
      const Contents& contents = shard.contents;
      merged_.tensors.insert(merged_.tensors.end(), contents.tensors.begin(),
                             contents.tensors.end());
      // A later .npy must not change the order in which the first is read.
      if (&shard == &shards_.found.front() || contents.format != "npy") {
        merged_.metadata.insert(contents.metadata.begin(), contents.metadata.end());
      }
    }
  }
  for (const Tensor& tensor : merged().tensors) {
    Named& named = by_name_[tensor.name];
    if (named.second == nullptr) (named.first == nullptr ? named.first : named.second) = &tensor;
  }
}

const std::vector<Shard>& Catalogue::shards() const {
  if (shards_.failure) std::rethrow_exception(shards_.failure);
  return shards_.found;
}

const Contents& Catalogue::contents() const {
  if (shards_.failure) std::rethrow_exception(shards_.failure);
  return merged();
}

const Tensor& Catalogue::tensor(std::string_view name) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) {
    throw Error(
        ErrorKind::not_found,
        "there is no tensor named '" + std::string(name) + "'" +
            (shards().empty() ? ": the data has no valid safetensors, .npy or GGUF header" : ""));
  }
  const auto [first, second] = found->second;
  if (second == nullptr) return *first;
  throw Error(ErrorKind::bad_input,
              "the name '" + std::string(name) +
                  "' is ambiguous: more than one shard has such a tensor, at bytes " +
                  std::to_string(first->offset) + " and " + std::to_string(second->offset) +
                  "; read it by its range");
}

const Contents& Catalogue::merged() const {
  return shards_.found.size() == 1 ? shards_.found.front().contents : merged_;
}

}  // namespace voraz::api
