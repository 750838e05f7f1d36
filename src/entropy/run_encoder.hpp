// Chooses a kind of run for each part of a block, and writes it. The files in coders/ and
// transforms/ define the members, each beside the decoder's for the same kind.
//
// Members take nonempty data and write one run or more, from the last to the first. The last takes
// `place`. Choices rest on samples, so runs are measured after they are written, and are stored
// instead if they did not shrink.
#pragma once

#include <algorithm>

#include "entropy/block_writer.hpp"
#include "entropy/checksum.hpp"
#include "entropy/effort.hpp"
#include "entropy/stretch.hpp"

namespace voraz::entropy {

struct ArrayPlan;
struct FlatPlan;
struct TierPlan;
class LaneRun;

struct Place {
  unsigned depth = 0;
  bool ends_sequence = true;

  [[nodiscard]] Place inside() const { return {depth + 1}; }
};

class RunEncoder {
 public:
  RunEncoder(Context& context, Effort effort, BlockWriter& writer, Bytes input,
             BlockChecksum* checksum);

  void stretch(Bytes data, const Stretch& stretch, Place place);

 private:
  using Mark = BlockWriter::Mark;

  // coders/
  void bytes(Bytes data, Place place);
  void bytes(Bytes data, const Scrutiny& scrutiny, Place place);
  void segment(Bytes data, Census& census, Place place);
  bool coded(Bytes data, Census& census, Place place, const Mark& start);
  void stored(Bytes data, Place place);
  void constant(Bytes data, Place place);
  void streams(Bytes data, const Census& census, Place place);
  // These are false if the sample behind the plan proves to be misleading.
  bool flat(Bytes data, const FlatPlan& plan, Place place);
  bool lanes(Bytes data, const TierPlan& plan, const Census& census, Place place);
  bool finish_lanes(const LaneRun& run, Place place);

  // transforms/
  void unmatched(Bytes data, const Stretch& stretch, Place place);
  void against_base(Bytes data, const Stretch& stretch, Place place);
  void based(Bytes data, const Byte* base, BasePlace at, kernels::DifferenceLayout layout,
             Place place);
  void records(Bytes data, Record record, Place place);
  void numbers(Bytes data, const Numbers& numbers, Place place, bool may_predict = true);
  void transformed(Bytes data, const Numbers& numbers, const ArrayPlan& plan, Place place);
  void predicted(Bytes data, kernels::DifferenceLayout layout, const kernels::Lags& lags,
                 Place place);
  void masked(Bytes data, const Numbers& numbers, std::uint64_t filler, bool may_predict,
              Place place);
  void sparse(Bytes data, Byte filler, Place place);
  void untransformed(Bytes data, const Numbers& numbers, Place place);
  void floats(Bytes data, const Numbers& numbers, std::size_t one_in, Place place);
  bool float_run(Bytes data, kernels::FloatLayout layout, const Census& census, Place place);
  void planes(Bytes data, const Numbers& numbers, Place place);
  void plane_run(Bytes data, kernels::PlaneLayout layout, Place place);
  void peeled(Bytes data, Place place);
  void keep_in_place(std::size_t size, Place place);
  [[nodiscard]] bool is_noise(Bytes plane, unsigned bits = 8) const;
  Byte* copy_out(Bytes data);

  static DescriptorWriter describe(RunKind kind, std::size_t size, Place place) {
    return BlockWriter::describe(kind, size, place.ends_sequence);
  }

  [[nodiscard]] bool may_nest(Place place, unsigned levels = 1) const {
    return place.depth + levels <= max_depth(version_);
  }

  // Plain bytes may be a program, whose statistics keep changing, so their tables must be quick to
  // make. Planes and fields keep theirs.
  [[nodiscard]] bool is_hurried(Place place) const {
    return place.depth == 0 && !tradeoffs_.tries_transforms;
  }

  // Work on `data` is about to start. If it is the block's own bytes they are summed, which also
  // brings them into cache.
  void reach(Bytes data, Place place);

  // Stores the data instead of what was written since `start`, unless that is smaller.
  void store_unless_smaller(Bytes data, Place place, const Mark& start);

  // Calls body(part, its place) for the fewest near-equal parts of about `largest` bytes at most.
  template <class Body>
  static void in_parts(Bytes data, std::size_t largest, std::size_t granule, Place place,
                       Body&& body) {
    const std::size_t count = (data.size() + largest - 1) / largest;
    const std::size_t size = ((data.size() + count - 1) / count + granule - 1) / granule * granule;
    for (std::size_t end = data.size(); end > 0; place.ends_sequence = false) {
      const std::size_t start = (end - 1) / size * size;
      body(data.subspan(start, end - start), place);
      end = start;
    }
  }

  const kernels::Kernels& kernels_;
  Scratch& scratch_;
  BlockWriter& writer_;
  BaseBytes* base_;
  unsigned version_;
  const Tradeoffs& tradeoffs_;
  Bytes input_;
  BlockChecksum* checksum_;
};

inline bool is_constant(Bytes data) {
  return std::memcmp(data.data(), data.data() + 1, data.size() - 1) == 0;
}

}  // namespace voraz::entropy
