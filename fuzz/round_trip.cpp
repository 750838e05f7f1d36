// Any data comes back, and every kernel set codes it to the same bytes. The input is a recipe, so
// that a few bytes can make a block large enough for lanes, planes and new tables.
#include <fuzzer/FuzzedDataProvider.h>

#include "codec/frames.hpp"
#include "codecs.hpp"
#include "layout/stretches.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* recipe, std::size_t size) {
  using namespace voraz;
  using fuzz::Data;
  using fuzz::require;
  FuzzedDataProvider choices(recipe, size);
  const Element element = {static_cast<ElementType>(choices.ConsumeIntegralInRange(0, 8)),
                           choices.ConsumeBool() ? ByteOrder::big : ByteOrder::little};
  Data data;
  for (int part = 0; part < 6 && choices.remaining_bytes() > 0; ++part) {
    const std::size_t length = choices.ConsumeIntegral<std::uint8_t>()
                               << choices.ConsumeIntegralInRange(0, 7);
    const Data alphabet =
        choices.ConsumeBytes<std::uint8_t>(choices.ConsumeIntegral<std::uint8_t>());
    Data more = test::shapes()[choices.ConsumeIntegral<std::uint8_t>() % test::shapes().size()](
        length, part);
    for (std::uint8_t& byte : more)
      byte = alphabet.empty() ? byte : alphabet[byte % alphabet.size()];
    data.insert(data.end(), more.begin(), more.end());
  }

  require(test::unpack(test::pack(data, {.element = element})) == data);
  require(test::unpack(test::pack(data, {.format = Format::gzip})) == data);
  std::optional<Data> first;
  for (const kernels::KernelSet& set : test::all_kernel_sets()) {
    if (!set.usable) continue;
    std::vector<entropy::Stretch> stretches;
    entropy::Context context = {.kernels = set.kernels};
    layout::plan_stretches(context, data, {}, stretches);
    Data payload(data.size());
    payload.resize(entropy::encode_block(context, data, stretches, payload.data()));
    if (!first) first = payload;
    require(payload == first && fuzz::decode(*set.kernels, payload, data.size()) == data);
  }
  return 0;
}
