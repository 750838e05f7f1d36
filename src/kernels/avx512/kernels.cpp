#include "kernels/avx512/lane_decoder.hpp"
#include "kernels/avx512/lane_encoder.hpp"
#include "kernels/avx512/line.hpp"
#include "kernels/avx512/packer.hpp"
#include "kernels/avx512/short_lanes.hpp"

// The shared loops build on the above.
#include "kernels/generic/table.hpp"

namespace voraz::kernels::avx512 {

extern const Kernels kKernels;
constexpr Kernels kKernels = with_packer(make_kernels("avx512"));

}  // namespace voraz::kernels::avx512
