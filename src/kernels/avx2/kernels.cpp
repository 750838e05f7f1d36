#include "kernels/avx2/lane_decoder.hpp"
#include "kernels/avx2/lane_encoder.hpp"
#include "kernels/avx2/line.hpp"
#include "kernels/avx2/short_lanes.hpp"

// The shared loops build on the above.
#include "kernels/generic/table.hpp"

namespace voraz::kernels::avx2 {

extern const Kernels kKernels;
constexpr Kernels kKernels = make_kernels("avx2");

}  // namespace voraz::kernels::avx2
