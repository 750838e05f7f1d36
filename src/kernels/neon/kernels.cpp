#include "kernels/neon/lane_decoder.hpp"
#include "kernels/neon/lane_encoder.hpp"
#include "kernels/neon/line.hpp"
#include "kernels/neon/short_lanes.hpp"

// The shared loops build on the above.
#include "kernels/generic/table.hpp"

namespace voraz::kernels::neon {

extern const Kernels kKernels;
constexpr Kernels kKernels = make_kernels("neon");

}  // namespace voraz::kernels::neon
