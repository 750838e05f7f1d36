// The runs that rearrange the bytes of their sequences.
#include "codec/plain/payload.hpp"

namespace voraz::plain {
namespace {

unsigned top_bits(unsigned upper, unsigned lower, unsigned rotation, unsigned bias) {
  const auto pair = static_cast<std::uint16_t>(upper << 8 | lower);
  return (std::rotr(pair, static_cast<int>(rotation)) + 256 * bias) % 65536;
}

using Elements = std::vector<std::uint64_t>;

// The fields that predicted and based runs start with. Elements are cut to their width on leaving.
class Form {
 public:
  Form(Cursor& in, std::size_t n) {
    const unsigned form = in.byte();
    big_endian_ = form >= 16;
    width_ = big_endian_ ? form - 16 : form;
    kept_ = in.byte();
    require((width_ == 1 || width_ == 2 || width_ == 4 || width_ == 8) && n % width_ == 0);
    require(kept_ < 8 * width_);
  }

  [[nodiscard]] Elements unfold(const Data& folded) const {
    Elements elements = little_endian(folded);
    for (std::uint64_t& z : elements) {
      const std::uint64_t u = z >> kept_;
      const std::uint64_t s = u % 2 == 0 ? u / 2 : 0 - (u / 2 + 1);
      z = (s << kept_) + z % (std::uint64_t{1} << kept_);
    }
    return elements;
  }

  [[nodiscard]] Elements read(Data data) const { return little_endian(ordered(std::move(data))); }

  [[nodiscard]] Data write(const Elements& elements) const {
    Data data;
    for (const std::uint64_t element : elements) append(data, element, static_cast<int>(width_));
    return ordered(data);
  }

 private:
  [[nodiscard]] Elements little_endian(const Data& data) const {
    Elements elements(data.size() / width_);
    for (std::size_t i = 0; i < data.size(); ++i) {
      elements[i / width_] |= std::uint64_t{data[i]} << 8 * (i % width_);
    }
    return elements;
  }

  [[nodiscard]] Data ordered(Data data) const {
    for (std::size_t at = 0; big_endian_ && at < data.size(); at += width_) {
      std::reverse(&data[at], &data[at] + width_);
    }
    return data;
  }

  bool big_endian_;
  std::size_t width_;
  unsigned kept_;
};

struct Field {
  std::size_t size = 0;
  unsigned bits = 0;
  std::size_t span = 0;
  Data bytes;  // from each record in turn
};

Field read_field(Cursor& in) {
  Field field;
  field.size = in.number();
  field.bits = in.byte();
  require(field.size > 0);
  if (field.bits == 0) return field;
  field.span = in.byte();
  require(field.bits == 1 || field.bits == 2 || field.bits == 4);
  require(field.span > 0 && field.size % field.span == 0);
  require(field.span % 16 == 0 || (field.bits == 1 && field.span == 1));
  return field;
}

// Fills a packed field from the lowest bits of the values, and shifts those bits out of them.
void take_bits(Field& field, Data& values) {
  const std::size_t k = 8 / field.bits;
  field.bytes.resize(values.size() / k);
  for (std::size_t v = 0; v < values.size(); ++v) {
    const std::size_t piece = v / (k * field.span);
    const std::size_t j = v / field.span % k;
    const std::size_t i = v % field.span;
    field.bytes[piece * field.span + i] |= values[v] % (1U << field.bits) << j * field.bits;
    values[v] >>= field.bits;
  }
}

}  // namespace

// A sparse run is one of width 1.
Data Payload::masked(std::size_t width, std::size_t n, std::size_t depth) {
  const Data filler = descriptors_.bytes(width);
  const std::size_t m = descriptors_.number();
  require(n % width == 0 && m <= n / width);
  Cursor mask(sequence((n / width + 7) / 8, depth + 1));
  Cursor others(sequence(m * width, depth + 1));
  Data out;
  while (out.size() < n) {
    const bool is_other = mask.bit() != 0;
    for (const std::uint8_t byte : filler) out.push_back(is_other ? others.byte() : byte);
  }
  mask.padding();
  require(others.used_up());
  return out;
}

Data Payload::planes(std::size_t n, std::size_t depth) {
  const std::size_t width = descriptors_.byte();
  const unsigned arrangement = descriptors_.byte();
  const unsigned bias = descriptors_.byte();
  require((width == 2 || width == 4 || width == 8) && n % width == 0 && arrangement < 16);
  std::vector<Data> plane(width);
  for (Data& bytes : plane) bytes = sequence(n / width, depth + 1);
  Data out;
  for (std::size_t i = 0; i < n / width; ++i) {
    const unsigned top = top_bits(plane[0][i], plane[1][i], arrangement % 8, bias);
    Data element = {static_cast<std::uint8_t>(top >> 8), static_cast<std::uint8_t>(top)};
    for (std::size_t p = 2; p < width; ++p) element.push_back(plane[p][i]);
    if (arrangement < 8) std::reverse(element.begin(), element.end());
    append(out, element);
  }
  return out;
}

Data Payload::peeled(std::size_t n, std::size_t depth) {
  const std::size_t s = n / 8;
  const Data low = sequence(s, depth + 1);
  Data rest = sequence(n - s, depth + 1);
  Data out(8 * s);
  for (std::size_t i = 0; i < s; ++i) {
    out[7 * s + i] = low[i] & 1;
    for (std::size_t k = 0; k < 7; ++k) {
      out[k * s + i] = (rest[k * s + i] & 0xFE) | (low[i] >> (k + 1) & 1);
      out[7 * s + i] |= (rest[k * s + i] & 1) << (k + 1);
    }
  }
  append(out, cut_off_end(rest, n % 8));
  return out;
}

Data Payload::floats(std::size_t n, std::size_t depth) {
  const unsigned form = descriptors_.byte();
  const unsigned bias = descriptors_.byte();
  const std::size_t width = form % 16;
  const bool signs_are_coded = form - width == 48;
  const bool narrow = form - width == 16 || signs_are_coded;
  require((width == 2 || width == 4) && (narrow || form == width) && n % width == 0);
  const std::uint8_t tag = Cursor(descriptors_).byte();
  require(tag == 3 || tag == 9);
  const std::size_t count = n / width;
  Data upper = sequence(count, depth + 1);

  Cursor raw(cut_off_end(raw_, n - count - (narrow ? count / 512 * 64 : 0)));
  Data out;
  for (std::size_t first = 0; first < count; first += 512) {
    const std::size_t batch = std::min<std::size_t>(512, count - first);
    const bool folded = narrow && batch == 512;
    Data lower = raw.bytes(folded ? 448 : batch);
    lower.resize(batch);
    for (std::size_t at = 0; folded && at < 448; ++at) {
      lower[448 + at % 64] |= (lower[at] & 1) << (at / 64 + 1);
      lower[at] &= 0xFE;
    }
    for (std::size_t i = 0; i < batch; ++i) {
      if (width == 4) append(out, raw.field(16), 2);
      if (signs_are_coded && upper[first + i] % 2 != lower[i] / 2 % 2) {
        upper[first + i] ^= 1;
        lower[i] ^= 2;
      }
      append(out, top_bits(upper[first + i], lower[i], narrow ? 2 : 1, bias), 2);
    }
  }
  return out;
}

Data Payload::predicted(std::size_t n, std::size_t depth) {
  const Form form(descriptors_, n);
  std::vector<std::size_t> lags(descriptors_.byte());
  require(!lags.empty() && lags.size() <= 3);
  for (std::size_t& lag : lags) {
    lag = descriptors_.number();
    require(lag != 0);
  }
  Elements elements = form.unfold(sequence(n, depth + 1));
  for (const std::size_t d : lags) {
    for (std::size_t i = d; i < elements.size(); ++i) elements[i] += elements[i - d];
  }
  return form.write(elements);
}

Data Payload::based(std::size_t n, std::size_t depth) {
  require(depth == 0 && n <= 131072);
  const Form form(descriptors_, n);
  const std::size_t file = descriptors_.number();
  const std::size_t low = descriptors_.number();
  const std::size_t high = descriptors_.number();
  require(file < setting_.base.size() && setting_.base[file] != nullptr);
  const Elements earlier = form.read(slice(*setting_.base[file], high << 28 | low, n));
  Elements elements = form.unfold(sequence(n, depth + 1));
  for (std::size_t i = 0; i < elements.size(); ++i) elements[i] += earlier[i];
  return form.write(elements);
}

Data Payload::records(std::size_t n, std::size_t depth) {
  std::vector<Field> fields(descriptors_.byte());
  require(depth == 0 && !fields.empty() && fields.size() <= 64);
  std::size_t record_size = 0;
  for (Field& field : fields) {
    field = read_field(descriptors_);
    record_size += field.size;
  }
  require(n % record_size == 0);
  const std::size_t count = n / record_size;

  for (std::size_t f = 0; f < fields.size(); ++f) {
    Field& first = fields[f];
    if (first.bits == 0) {
      first.bytes = sequence(count * first.size, depth + 1);
      continue;
    }
    require(++f < fields.size() && fields[f].bits != 0);
    Field& second = fields[f];
    const std::size_t each = 8 * first.size / first.bits;
    require(each == 8 * second.size / second.bits && count * each <= kFullBlock);
    Data values = sequence(count * each, depth + 1);
    take_bits(first, values);
    take_bits(second, values);
    require(values == Data(values.size()));
  }

  Data out;
  for (std::size_t record = 0; record < count; ++record) {
    for (const Field& field : fields)
      append(out, slice(field.bytes, record * field.size, field.size));
  }
  return out;
}

}  // namespace voraz::plain
