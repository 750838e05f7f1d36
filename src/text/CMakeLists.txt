target_sources(
  voraz_text_objects PRIVATE dialect.cpp display.cpp encoding.cpp escape.cpp fold.cpp input.cpp
                             lines.cpp number.cpp rows.cpp)
