#ifndef VORAZ_EXPORT_H
#define VORAZ_EXPORT_H

/* Marks the public API. Everything else is hidden in the shared libraries. */
#define VORAZ_API __attribute__((visibility("default")))

#endif
