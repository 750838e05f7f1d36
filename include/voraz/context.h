/* Options, streams and random access for C, and for the languages that bind to it.
 *
 * A context holds options, threads and working memory. It serves one thread at a time, and does not
 * survive fork() if it has threads of its own. Its first call that codes anything takes all the
 * memory and threads that it needs, so later calls allocate nothing. docs/library.md lists the
 * exceptions. Structures are opaque and options are numbered, so later versions can add to both. */
#ifndef VORAZ_CONTEXT_H
#define VORAZ_CONTEXT_H

#include "voraz/voraz.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct voraz_context voraz_context;
VORAZ_API voraz_status voraz_context_create(voraz_context** context);
VORAZ_API void voraz_context_free(voraz_context* context);

/* Why the last call with this context failed, or "" if it did not. Valid until the next call. */
VORAZ_API const char* voraz_context_error(const voraz_context* context);

/* Options. They last until they are set again. Setting one abandons any stream in progress. */

enum {
  VORAZ_OPTION_LEVEL = 1,      /* 1 (fastest) to 9 (smallest), and 5 at first */
  VORAZ_OPTION_ELEMENT = 2,    /* a VORAZ_ELEMENT_, and DETECT at first */
  VORAZ_OPTION_BIG_ENDIAN = 3, /* 1 if the elements are, and 0 at first */
  VORAZ_OPTION_THREADS = 4,    /* 0 for every usable core, and 1 at first */
  VORAZ_OPTION_FORMAT = 5,     /* a VORAZ_FORMAT_, and VRZ at first */
  VORAZ_OPTION_MAX_SIZE = 6    /* of the data that one call or stream restores; no limit at first */
};

enum { VORAZ_FORMAT_VRZ = 0, VORAZ_FORMAT_GZIP = 1, VORAZ_FORMAT_VRZ1 = 2 /* for release 1.0 */ };

/* A hint that affects size and speed, never the restored bytes. Signs do not matter. */
enum {
  VORAZ_ELEMENT_DETECT = 0,
  VORAZ_ELEMENT_BYTES = 1,
  VORAZ_ELEMENT_INT16 = 2,
  VORAZ_ELEMENT_INT32 = 3,
  VORAZ_ELEMENT_INT64 = 4,
  VORAZ_ELEMENT_BFLOAT16 = 5,
  VORAZ_ELEMENT_FLOAT16 = 6,
  VORAZ_ELEMENT_FLOAT32 = 7,
  VORAZ_ELEMENT_FLOAT64 = 8
};

/* An option that this version lacks is VORAZ_UNSUPPORTED. */
VORAZ_API voraz_status voraz_context_set(voraz_context* context, int option, uint64_t value);

/* Also a hint: up to 64 extents, slowest axis first, which are copied. A rank of 0 clears it. */
VORAZ_API voraz_status voraz_context_set_shape(voraz_context* context, const uint64_t* shape,
                                               size_t rank);

/* Data to compress against and to restore with, plain or .vrz. The first borrows its bytes, for as
 * long as the context or an archive uses them. The second takes a file or a folder. Null clears it.
 */
VORAZ_API voraz_status voraz_context_set_base(voraz_context* context, const void* base,
                                              size_t size);
VORAZ_API voraz_status voraz_context_set_base_path(voraz_context* context, const char* path);

/* Buffers, as in voraz.h. */

VORAZ_API size_t voraz_context_compress_bound(const voraz_context* context, size_t size);
VORAZ_API voraz_status voraz_context_compress(voraz_context* context, const void* src, size_t size,
                                              void* dst, size_t capacity, size_t* written);
VORAZ_API voraz_status voraz_context_decompress(voraz_context* context, const void* src,
                                                size_t size, void* dst, size_t capacity,
                                                size_t* written);
VORAZ_API voraz_status voraz_context_decompressed_size(voraz_context* context, const void* src,
                                                       size_t size, uint64_t* restored_size);

/* Streams. A context runs one at a time, and any other call that codes abandons it.
 *
 * A callback returns 0, or anything else to fail the call with VORAZ_IO. It must not use the
 * context. With several threads it runs on any of them, one call at a time. */

/* Takes all of the bytes. */
typedef int (*voraz_write_fn)(void* user, const void* data, size_t size);
/* Fills some of the buffer, and sets *size. That is 0 only at the end. */
typedef int (*voraz_read_fn)(void* user, void* buffer, size_t capacity, size_t* size);
/* Fills all of the buffer. */
typedef int (*voraz_read_at_fn)(void* user, uint64_t offset, void* buffer, size_t size);

/* Without the last call the output is incomplete, and readers refuse it. */
VORAZ_API voraz_status voraz_compress_begin(voraz_context* context, voraz_write_fn write,
                                            void* user);
VORAZ_API voraz_status voraz_compress_write(voraz_context* context, const void* src, size_t size);
VORAZ_API voraz_status voraz_compress_finish(voraz_context* context);

VORAZ_API voraz_status voraz_decompress_begin(voraz_context* context, voraz_read_fn read,
                                              void* user);
/* Fills some of `dst`, on the calling thread. *written is 0 only at the end, once everything has
 * been checked. All that precedes a fault is delivered before the call fails. */
VORAZ_API voraz_status voraz_decompress_read(voraz_context* context, void* dst, size_t capacity,
                                             size_t* written);

/* A whole stream in one call, on all of the context's threads. */
VORAZ_API voraz_status voraz_compress_stream(voraz_context* context, voraz_read_fn read,
                                             voraz_write_fn write, void* user);
VORAZ_API voraz_status voraz_decompress_stream(voraz_context* context, voraz_read_fn read,
                                               voraz_write_fn write, void* user);

/* Archives: random access to .vrz data. An archive keeps the base that the context had when it was
 * opened, and may outlive that context. Threads may share it, each with a context of its own. */

typedef struct voraz_archive voraz_archive;
VORAZ_API voraz_status voraz_archive_open(voraz_context* context, const char* path,
                                          voraz_archive** archive);
/* Borrows the bytes. */
VORAZ_API voraz_status voraz_archive_open_memory(voraz_context* context, const void* src,
                                                 size_t size, voraz_archive** archive);
VORAZ_API voraz_status voraz_archive_open_callback(voraz_context* context, voraz_read_at_fn read_at,
                                                   void* user, uint64_t size,
                                                   voraz_archive** archive);
VORAZ_API void voraz_archive_free(voraz_archive* archive);

/* Text and tensors that an archive gives stay valid until it is freed. */
VORAZ_API uint64_t voraz_archive_size(const voraz_archive* archive); /* of the restored data */
/* Of the base that the data was compressed against, or "". */
VORAZ_API const char* voraz_archive_base_name(const voraz_archive* archive);
/* Damage that was worked around on opening. Null after the last. */
VORAZ_API const char* voraz_archive_warning(const voraz_archive* archive, size_t index);

/* Restores exactly this range. One that passes the end is VORAZ_NOT_FOUND. */
VORAZ_API voraz_status voraz_archive_read(voraz_context* context, const voraz_archive* archive,
                                          uint64_t offset, void* dst, size_t size);

/* The tensors of safetensors, .npy or GGUF data, over all shards and by ascending offset. */
typedef struct voraz_tensor voraz_tensor;
VORAZ_API voraz_status voraz_archive_tensor_count(voraz_context* context,
                                                  const voraz_archive* archive, size_t* count);
VORAZ_API voraz_status voraz_archive_tensor(voraz_context* context, const voraz_archive* archive,
                                            size_t index, const voraz_tensor** tensor);
VORAZ_API voraz_status voraz_archive_find_tensor(voraz_context* context,
                                                 const voraz_archive* archive, const char* name,
                                                 const voraz_tensor** tensor);

VORAZ_API const char* voraz_tensor_name(const voraz_tensor* tensor);
VORAZ_API const char* voraz_tensor_type(const voraz_tensor* tensor); /* "BF16", "<f8", "Q4_K" */
VORAZ_API size_t voraz_tensor_rank(const voraz_tensor* tensor);
VORAZ_API const uint64_t* voraz_tensor_shape(const voraz_tensor* tensor);
VORAZ_API uint64_t voraz_tensor_offset(const voraz_tensor* tensor); /* in the restored data */
VORAZ_API uint64_t voraz_tensor_size(const voraz_tensor* tensor);   /* in bytes */

#ifdef __cplusplus
}
#endif

#endif
