#include "kernels/scalar/lane_decoder.hpp"
#include "kernels/scalar/lane_encoder.hpp"
#include "kernels/scalar/line.hpp"

// The shared loops build on the above.
#include "kernels/generic/table.hpp"

namespace voraz::kernels::scalar {

extern const Kernels kKernels;
constexpr Kernels kKernels = make_kernels("scalar");

}  // namespace voraz::kernels::scalar
