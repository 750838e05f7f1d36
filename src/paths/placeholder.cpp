// CMake needs one source in each library.
