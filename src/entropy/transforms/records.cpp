// Records of a fixed size, as one sequence for each field. Where two fields hold some bits each of
// the same small values, as in quantised weights, the values are put together again.
#include "entropy/decoder.hpp"
#include "entropy/run_encoder.hpp"

namespace voraz::entropy {
namespace {

using kernels::BitPacking;

// Fewer do not repay a table for each field.
constexpr std::size_t kMinRecords = 32;

bool is_packed(const Field& field) { return field.packing.bits != 0; }

// The bytes that a field, or the pair that it belongs to, adds to its sequence for each record.
std::size_t sequence_bytes(const Field& field) {
  return is_packed(field) ? field.size * 8 / field.packing.bits : field.size;
}

bool is_valid(BitPacking packing, std::size_t size) {
  const bool single_bits = packing.bits == 1 && packing.span == 1;
  return (packing.bits == 1 || packing.bits == 2 || packing.bits == 4) && packing.span != 0 &&
         (single_bits || packing.span % 16 == 0) && size % packing.span == 0;
}

}  // namespace

void RunEncoder::records(Bytes data, Record record, Place place) {
  const std::size_t record_size = size_of(record);
  if (data.size() < kMinRecords * record_size) return bytes(data, place);
  std::size_t longest = 0;
  for (const Field& field : record) longest = std::max(longest, sequence_bytes(field));

  in_parts(data, kMaxBlockSize / longest * record_size, record_size, place,
           [&](Bytes part, Place part_place) {
             const Mark start = writer_.mark();
             const std::size_t count = part.size() / record_size;
             reach(part, place);
             std::size_t offset = record_size;
             const auto gather = [&](const Field& field, std::size_t at, Byte* to) {
               kernels_.copy_fields(&part[at], record_size, to, field.size, field.size, count);
             };
             for (std::size_t i = record.size(); i-- > 0;) {
               const Scratch::Scope scope(scratch_);
               const std::size_t size = sequence_bytes(record[i]) * count;
               Byte* const values = scratch_.take(size);
               offset -= record[i].size;
               if (!is_packed(record[i])) {
                 gather(record[i], offset, values);
                 numbers({values, size}, record[i].numbers, place.inside());
                 continue;
               }
               const Field& upper = record[i];
               const Field& lower = record[--i];
               Byte* const packed = scratch_.take(std::max(lower.size, upper.size) * count);
               offset -= lower.size;
               gather(lower, offset, packed);
               kernels_.unpack_bits(lower.packing, packed, lower.size * count, 0, values);
               gather(upper, offset + lower.size, packed);
               kernels_.unpack_bits(upper.packing, packed, upper.size * count, lower.packing.bits,
                                    values);
               bytes({values, size}, place.inside());
             }

             DescriptorWriter descriptor = describe(RunKind::records, part.size(), part_place);
             descriptor.byte(static_cast<unsigned>(record.size()));
             for (const Field& field : record) {
               descriptor.number(field.size).byte(field.packing.bits);
               if (is_packed(field)) descriptor.byte(field.packing.span);
             }
             writer_.put(descriptor);
             store_unless_smaller(part, part_place, start);
           });
}

// Out of line, to keep its fields off the stack of the recursion.
[[gnu::noinline]] bool BlockDecoder::records(Room output, unsigned depth) {
  Field fields[kMaxFields] = {};
  const std::size_t field_count = descriptors_.byte();
  if (depth > 0 || field_count == 0 || field_count > kMaxFields) return false;
  for (Field& field : std::span(fields, field_count)) {
    field.size = static_cast<std::uint32_t>(descriptors_.number());
    field.packing.bits = descriptors_.byte();
    if (is_packed(field)) field.packing.span = descriptors_.byte();
    if (field.size == 0 || (is_packed(field) && !is_valid(field.packing, field.size))) return false;
  }
  const std::size_t record_size = size_of({fields, field_count});
  if (output.size() % record_size != 0) return false;
  const std::size_t count = output.size() / record_size;

  Byte* to = output.data();
  const auto scatter = [&](const Field& field, const Byte* from) {
    kernels_.copy_fields(from, field.size, to, record_size, field.size, count);
    to += field.size;
  };
  for (std::size_t i = 0; i < field_count; ++i) {
    const Scratch::Scope scope(scratch_);
    const Field& field = fields[i];
    const std::size_t size = sequence_bytes(field) * count;
    if (is_packed(field) &&
        (++i == field_count || !is_packed(fields[i]) ||
         sequence_bytes(fields[i]) != sequence_bytes(field) || size > kMaxBlockSize)) {
      return false;
    }
    const Byte* const values = nested(size, depth);
    if (values == nullptr) return false;
    if (!is_packed(field)) {
      scatter(field, values);
      continue;
    }
    Byte* const packed = scratch_.take(std::max(field.size, fields[i].size) * count);
    unsigned shift = 0;
    for (const Field& part : std::span(&field, 2)) {
      kernels_.pack_bits(part.packing, values, shift, packed, part.size * count);
      scatter(part, packed);
      shift += part.packing.bits;
    }
    Byte all = 0;
    for (const Byte value : Bytes(values, size)) all |= value;
    if (all >> shift != 0) return false;
  }
  return true;
}

}  // namespace voraz::entropy
