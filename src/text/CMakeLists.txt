target_sources(voraz_text_objects PRIVATE dialect.cpp display.cpp encoding.cpp escape.cpp input.cpp
                                          number.cpp rows.cpp)
