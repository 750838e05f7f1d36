/* Bare blocks: the entropy coder alone, for codecs and databases with framing of their own.
 *
 * A block has no header and no checksum. The caller keeps its compressed and original sizes.
 * Damaged input never makes a call leave its buffers, but it may decode to wrong bytes.
 * Only the functions that create something allocate. */
#ifndef VORAZ_BLOCK_H
#define VORAZ_BLOCK_H

#include "voraz/voraz.h"

#ifdef __cplusplus
extern "C" {
#endif

#define VORAZ_BLOCK_MAX_SIZE 524288
#define VORAZ_TABLE_MAX_SAVED_SIZE 320

/* Working memory for blocks of up to `max_size` bytes. Use one for each thread. */
typedef struct voraz_coder voraz_coder;
VORAZ_API voraz_status voraz_coder_create(size_t max_size, voraz_coder** coder);
VORAZ_API void voraz_coder_free(voraz_coder* coder);

/* A code for many blocks, which then need neither counting nor a table of their own. It never
 * changes, so threads may share it. */
typedef struct voraz_table voraz_table;
/* `counts` says how often each byte value occurs. At least one is not 0. */
VORAZ_API voraz_status voraz_table_create(const uint64_t counts[256], voraz_table** table);
VORAZ_API voraz_status voraz_table_save(const voraz_table* table, void* dst, size_t capacity,
                                        size_t* written);
VORAZ_API voraz_status voraz_table_load(const void* src, size_t size, voraz_table** table);
VORAZ_API void voraz_table_free(voraz_table* table);

/* `capacity` must be at least `size`, which is always enough: a block that does not shrink is
 * copied as it is. `table` may be null. If it lacks one of the block's bytes, the block gets a
 * table of its own. */
VORAZ_API voraz_status voraz_block_compress(voraz_coder* coder, const voraz_table* table,
                                            const void* src, size_t size, void* dst,
                                            size_t capacity, size_t* written);

/* Takes the table that the block was compressed with, and both of its exact sizes. */
VORAZ_API voraz_status voraz_block_decompress(voraz_coder* coder, const voraz_table* table,
                                              const void* src, size_t size, void* dst,
                                              size_t original_size);

#ifdef __cplusplus
}
#endif

#endif
