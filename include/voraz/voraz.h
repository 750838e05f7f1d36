/* Whole buffers to and from checksummed .vrz frames, on the calling thread. context.h has options,
 * streams and random access.
 *
 * Buffers need no padding or alignment, and must not overlap. A pointer may be null if its size is
 * 0. Any number of threads may call these functions at once. */
#ifndef VORAZ_VORAZ_H
#define VORAZ_VORAZ_H

#include <stddef.h>
#include <stdint.h>

#include "voraz/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum voraz_status {
  VORAZ_OK = 0,
  VORAZ_INVALID_ARGUMENT = 1,
  VORAZ_OUTPUT_TOO_SMALL = 2,
  VORAZ_DAMAGED = 3,
  VORAZ_TRUNCATED = 4,
  VORAZ_FOREIGN = 5,     /* neither .vrz nor gzip */
  VORAZ_UNSUPPORTED = 6, /* written by a newer Voraz, or VORAZ_ISA names a set that cannot run */
  VORAZ_OUT_OF_MEMORY = 7,
  VORAZ_WRONG_BASE = 8, /* the data needs a base, and none or another was given */
  VORAZ_LIMIT = 9,      /* the restored data exceeds VORAZ_OPTION_MAX_SIZE */
  VORAZ_NOT_FOUND = 10, /* no such tensor or range */
  VORAZ_AMBIGUOUS = 11, /* several shards have a tensor of that name */
  VORAZ_IO = 12         /* a file cannot be read, or a callback has failed */
} voraz_status;

/* Both return static text. */
VORAZ_API const char* voraz_version(void);
VORAZ_API const char* voraz_status_message(voraz_status status);

/* A capacity with which voraz_compress cannot run out of room. */
VORAZ_API size_t voraz_compress_bound(size_t size);

/* These two may use all of `capacity` as scratch space. On failure *written is 0, and the contents
 * of `dst` are unspecified. Decompression also reads gzip, and several frames in a row. */
VORAZ_API voraz_status voraz_compress(const void* src, size_t size, void* dst, size_t capacity,
                                      size_t* written);
VORAZ_API voraz_status voraz_decompress(const void* src, size_t size, void* dst, size_t capacity,
                                        size_t* written);

/* The capacity that voraz_decompress needs. */
VORAZ_API voraz_status voraz_decompressed_size(const void* src, size_t size,
                                               uint64_t* restored_size);

#ifdef __cplusplus
}
#endif

#endif
