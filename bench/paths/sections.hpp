// Each prints one Markdown table. `shrink` divides the side of every generated graph, and so its
// size twice over.
#pragma once

#include "voraz/paths.hpp"

namespace voraz::bench {

// bench/python/public_files.py saves it.
inline constexpr const char* kCoquimbo = VORAZ_SOURCE_DIR "/build-data/files/coquimbo.gr";

void race_peers(Vertex shrink);
void race_hostile(Vertex shrink);
void race_threads(Vertex shrink);
void race_loading(Vertex shrink);
void measure_memory(Vertex shrink);
void race_routes(Vertex shrink);
void race_large_routes(Vertex shrink);
void race_cores(Vertex shrink);

}  // namespace voraz::bench
