// A queue that orders entries only by their key, distance / width, and is first-in first-out
// within a key. No key may be pushed below the one being drained.
//
// An aligned window of keys has a bucket each, and a bitmap skips the empty ones. Keys past the
// window are filed by the highest bit in which they differ from it, as in a radix heap (Ahuja,
// Mehlhorn, Orlin and Tarjan, 1990), so a huge weight costs neither memory nor empty steps.
// Buckets are chains of blocks from one pool, which keeps memory linear and recently used.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "paths/labels.hpp"

namespace voraz::paths {

template <class Sum>
class BucketQueue {
 public:
  static constexpr std::size_t kBlockEntries = 127;

  // The width is 2 to the power of something in this range.
  static constexpr int kMinWidthLog2 = std::is_floating_point_v<Sum> ? -1000 : 0;
  static constexpr int kMaxWidthLog2 = std::is_floating_point_v<Sum> ? 1000 : 63;

  explicit BucketQueue(const Labels<Sum>& labels) : labels_(labels) {}

  [[nodiscard]] int width_log2() const { return width_log2_; }
  [[nodiscard]] std::size_t capacity_in_use() const { return blocks_in_use_ * kBlockEntries; }

  // Whether the last take() left nothing behind.
  [[nodiscard]] bool just_emptied() const {
    return blocks_in_use_ == 1 && read_ == buckets_[open_].write;
  }

  // No entry of the last take(), and none that waits, has a lower distance.
  [[nodiscard]] Sum floor() const {
    if constexpr (std::is_floating_point_v<Sum>) {
      // Keys past 2^53 are doubles themselves, so the conversion is exact.
      return static_cast<double>(static_cast<std::int64_t>(window_ + open_)) / inverse_width_;
    } else {
      return static_cast<Sum>((window_ + open_) << width_log2_);
    }
  }

  // Running totals of the queue's own work.
  [[nodiscard]] std::uint64_t buckets_opened() const { return buckets_opened_; }
  [[nodiscard]] std::uint64_t entries_moved() const { return entries_moved_; }

  // Starts with every vertex that has a label.
  void start(int width_log2) {
    drain([](const Entry<Sum>&) {});
    buckets_opened_ = entries_moved_ = 0;
    moving_.clear();
    for (const Vertex source : labels_.reached()) moving_.push_back({0, source});
    set_width(width_log2);
    file_moving();
  }

  void push(Entry<Sum> entry) {
    const std::uint64_t offset = key(entry.distance) ^ window_;
    const std::size_t index = offset < kWindow ? offset : kWindow + std::bit_width(offset);
    Bucket& bucket = buckets_[index];
    if (bucket.write == bucket.limit) [[unlikely]] {
      extend(index);
    }
    *bucket.write++ = entry;
  }

  // Removes the oldest entries of the lowest key: at most kBlockEntries, and none only if the
  // queue is empty. They stay valid across push().
  std::span<const Entry<Sum>> take() {
    if (read_ == buckets_[open_].write || read_ == read_limit_) {
      if (!advance()) return {};
    }
    const Bucket& bucket = buckets_[open_];
    const Entry<Sum>* const end = bucket.limit == read_limit_ ? bucket.write : read_limit_;
    return {std::exchange(read_, end), end};
  }

  // Empties the queue, visiting each entry that is not stale.
  template <class Visit>
  void drain(const Visit& visit) {
    for (std::size_t index = lowest(0); index < kBuckets; index = lowest(index)) {
      drain_bucket(index, visit);
    }
    read_ = read_limit_ = nullptr;
  }

  void change_width(int width_log2) {
    moving_.clear();
    drain([this](const Entry<Sum>& entry) { moving_.push_back(entry); });
    set_width(width_log2);
    file_moving();
  }

 private:
  static constexpr std::size_t kWindow = 512;
  static constexpr std::size_t kBuckets = kWindow + 65;

  struct Block {
    std::array<Entry<Sum>, kBlockEntries> entries;
    Block* next;
  };

  struct Bucket {
    Entry<Sum>* write = nullptr;
    Entry<Sum>* limit = nullptr;
    Block* first = nullptr;
    Block* last = nullptr;
  };

  [[nodiscard]] std::uint64_t key(Sum distance) const {
    if constexpr (std::is_floating_point_v<Sum>) {
      return static_cast<std::int64_t>(std::min(distance * inverse_width_, 0x1p62));
    } else {
      return std::uint64_t{distance} >> width_log2_;
    }
  }

  void set_width(int width_log2) {
    width_log2_ = static_cast<std::int16_t>(std::clamp(width_log2, kMinWidthLog2, kMaxWidthLog2));
    inverse_width_ = std::ldexp(1.0, -width_log2_);
  }

  // The first bucket in use, or kBuckets. None below `from` is.
  [[nodiscard]] std::size_t lowest(std::size_t from) const {
    for (std::size_t word = from / 64; word < in_use_.size(); ++word) {
      if (in_use_[word] != 0) return word * 64 + std::countr_zero(in_use_[word]);
    }
    return kBuckets;
  }

  [[gnu::noinline]] void extend(std::size_t index) {
    Block* const block =
        free_ != nullptr ? std::exchange(free_, free_->next) : &pool_.emplace_back();
    ++blocks_in_use_;
    Bucket& bucket = buckets_[index];
    (bucket.last != nullptr ? bucket.last->next : bucket.first) = block;
    bucket.last = block;
    bucket.write = block->entries.data();
    bucket.limit = bucket.write + kBlockEntries;
    in_use_[index / 64] |= std::uint64_t{1} << (index % 64);
  }

  void release_first_block(std::size_t index) {
    Bucket& bucket = buckets_[index];
    Block* const block = bucket.first;
    if (block == bucket.last) {
      bucket = {};
      in_use_[index / 64] &= ~(std::uint64_t{1} << (index % 64));
    } else {
      bucket.first = block->next;
    }
    block->next = std::exchange(free_, block);
    --blocks_in_use_;
  }

  template <class Visit>
  void drain_bucket(std::size_t index, const Visit& visit) {
    const Bucket& bucket = buckets_[index];
    while (bucket.first != nullptr) {
      const Entry<Sum>* entry = bucket.first->entries.data();
      const Entry<Sum>* const limit = entry + kBlockEntries;
      const Entry<Sum>* const end = limit == bucket.limit ? bucket.write : limit;
      for (entry = limit == read_limit_ ? read_ : entry; entry != end; ++entry) {
        if (labels_.is_current(*entry)) visit(*entry);
      }
      release_first_block(index);
    }
  }

  // Moves the window to the least of `moving_`, and files them all.
  void file_moving() {
    open_ = 0;
    if (moving_.empty()) return;
    Sum least = moving_.front().distance;
    for (const Entry<Sum>& entry : moving_) least = std::min(least, entry.distance);
    window_ = key(least) & ~std::uint64_t{kWindow - 1};
    for (const Entry<Sum>& entry : moving_) push(entry);
  }

  // Leaves the block that has been read to its end for the next one. False if there is none.
  bool advance() {
    if (read_ != nullptr) release_first_block(open_);
    read_ = read_limit_ = nullptr;
    if (buckets_[open_].first == nullptr) {
      ++buckets_opened_;
      std::size_t index = lowest(open_);
      for (; index >= kWindow; index = lowest(0)) {
        if (index == kBuckets) return false;
        moving_.clear();
        drain_bucket(index, [this](const Entry<Sum>& entry) { moving_.push_back(entry); });
        entries_moved_ += moving_.size();
        file_moving();
      }
      open_ = index;
    }
    read_ = buckets_[open_].first->entries.data();
    read_limit_ = read_ + kBlockEntries;
    return true;
  }

  const Labels<Sum>& labels_;
  std::int16_t width_log2_ = 0;  // a type that no store to a label can alias
  double inverse_width_ = 1;
  std::uint64_t window_ = 0;  // the key of bucket 0
  std::size_t open_ = 0;      // the bucket being read
  const Entry<Sum>* read_ = nullptr;
  const Entry<Sum>* read_limit_ = nullptr;
  std::array<Bucket, kBuckets> buckets_{};
  std::array<std::uint64_t, (kBuckets + 63) / 64> in_use_{};
  std::deque<Block> pool_;
  Block* free_ = nullptr;
  std::size_t blocks_in_use_ = 0;
  std::vector<Entry<Sum>> moving_;
  std::uint64_t buckets_opened_ = 0;
  std::uint64_t entries_moved_ = 0;
};

}  // namespace voraz::paths
