#define VORAZ_KERNEL_SET avx512_model
#define VORAZ_AVX512_MODEL "codec/avx512_model.hpp"

#include "kernels/avx512/lane_decoder.hpp"
#include "kernels/avx512/lane_encoder.hpp"
#include "kernels/avx512/packer.hpp"
#include "kernels/avx512/short_lanes.hpp"

// The shared loops build on the above.
#include "kernels/generic/table.hpp"

namespace voraz::kernels::avx512_model {

extern const Kernels kKernels;
constexpr Kernels kKernels = with_packer(make_kernels("avx512_model"));

}  // namespace voraz::kernels::avx512_model
