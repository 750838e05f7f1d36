// Any data comes back, and every kernel set codes it to the same bytes, whatever the version,
// level, hints and base. The input is a recipe, so that a few bytes can make a block large enough
// for lanes, planes and new tables.
#include <fuzzer/FuzzedDataProvider.h>

#include "codec/frames.hpp"
#include "codecs.hpp"
#include "support/tensor_files.hpp"
#include "voraz/base.hpp"

namespace voraz::fuzz {
namespace {

Element choose_element(FuzzedDataProvider& choices) {
  return {static_cast<ElementType>(choices.ConsumeIntegralInRange(0, 8)),
          choices.ConsumeBool() ? ByteOrder::big : ByteOrder::little};
}

Data choose_data(FuzzedDataProvider& choices) {
  Data data;
  for (int part = 0; part < 6 && choices.remaining_bytes() > 0; ++part) {
    const std::size_t length = choices.ConsumeIntegral<std::uint8_t>()
                               << choices.ConsumeIntegralInRange(0, 8);
    const Data alphabet =
        choices.ConsumeBytes<std::uint8_t>(choices.ConsumeIntegral<std::uint8_t>());
    Data more = test::shapes()[choices.ConsumeIntegral<std::uint8_t>() % test::shapes().size()](
        length, part);
    for (std::uint8_t& byte : more)
      byte = alphabet.empty() ? byte : alphabet[byte % alphabet.size()];
    data.insert(data.end(), more.begin(), more.end());
  }
  return data;
}

void check_frames(const Data& data, const test::Coding& coding) {
  constexpr int kLevels[] = {kFastestLevel, kDefaultLevel, kBestLevel};
  std::optional<Base> base;
  if (!coding.base.empty()) base.emplace(test::bytes(coding.base[0]));
  const CompressOptions options = {.format = coding.version == 1 ? Format::vrz1 : Format::vrz,
                                   .element = coding.hints.element,
                                   .level = kLevels[static_cast<int>(coding.effort)],
                                   .shape = coding.hints.shape,
                                   .fields = coding.hints.fields,
                                   .base = base ? &*base : nullptr};
  require(test::unpack(test::pack(data, options), {.base = options.base}) == data);
  require(test::unpack(test::pack(data, {.format = Format::gzip, .level = options.level})) == data);
}

// Only a header brings in ggml's blocks, and a base's tensors by name. The tensor may leave bytes
// after it, or be cut short.
void check_model(const Data& data, test::Coding coding, std::uint32_t type) {
  const auto model = [&](const char* name, const Data& values) {
    const std::string bytes(values.begin(), values.end());
    const std::uint64_t rows = values.size() >> (7 + data.size() % 4);
    const std::string file = test::GgufBuilder().tensor(name, type, {rows, 256}, bytes).file();
    return Data(file.begin(), file.end());
  };
  coding.hints = {};
  for (Data& file : coding.base) file = model("encoder.weight", file);
  check_frames(model("weight", data), coding);
}

void check_kernel_sets(const Data& data, const test::Coding& coding) {
  std::optional<Data> first;
  for (const kernels::KernelSet& set : test::all_kernel_sets()) {
    if (!set.usable) continue;
    Data payload(data.size());
    payload.resize(test::encode_into(*set.kernels, data, payload.data(), coding));
    if (!first) first = payload;
    require(payload == first && decode(*set.kernels, payload, data.size(), coding) == data);
  }
}

}  // namespace
}  // namespace voraz::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* recipe, std::size_t size) {
  using namespace voraz;
  FuzzedDataProvider choices(recipe, size);
  const Element element = fuzz::choose_element(choices);
  const auto effort = static_cast<entropy::Effort>(choices.ConsumeIntegralInRange(0, 2));
  const std::uint64_t shape[] = {1, choices.ConsumeIntegralInRange<std::uint64_t>(0, 255) * 3};
  // 0 to 3 are version 2 alone, 4 to 6 have a base, and 7 is version 1.
  const unsigned variant = choices.ConsumeIntegralInRange(0U, 7U);
  const std::uint32_t ggml_type = choices.ConsumeIntegralInRange(0U, 47U);
  std::vector<Element> fields(choices.ConsumeIntegralInRange(0, 7));
  for (Element& field : fields) field = fuzz::choose_element(choices);
  const test::Data data = fuzz::choose_data(choices);

  test::Coding coding = {variant == 7 ? 1U : 2U, effort, {element, shape, fields}};
  if (variant >= 4 && variant <= 6) {
    coding.base = {test::nudged(data, 2, std::size_t{1} << 4 * (variant - 4))};
    coding.base[0].resize(data.size() - shape[1] % (data.size() + 1));
  }
  fuzz::check_frames(data, coding);
  fuzz::check_model(data, coding, ggml_type);
  fuzz::check_kernel_sets(data, coding);
  return 0;
}
