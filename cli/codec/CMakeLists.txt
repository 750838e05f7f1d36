target_sources(voraz_cli PRIVATE arguments.cpp batch.cpp convert.cpp extract.cpp inputs.cpp job.cpp
                                 list.cpp names.cpp random_access.cpp request.cpp restore.cpp
                                 sizes.cpp spool.cpp verify.cpp)
