target_sources(voraz_cli PRIVATE arguments.cpp batch.cpp convert.cpp extract.cpp list.cpp names.cpp
                                 random_access.cpp sizes.cpp streams.cpp verify.cpp)
