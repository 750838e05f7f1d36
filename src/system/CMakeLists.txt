target_sources(voraz_text_objects PRIVATE batch.cpp file.cpp ordered_pool.cpp threads.cpp)
