#include "codec/batch.hpp"

#include "support/guard.hpp"
#include "support/report.hpp"
#include "voraz/compress.hpp"

namespace voraz::cli {

int for_each_file(const std::vector<std::string>& paths,
                  const std::function<void(InputFile&)>& work) {
  instruction_set();  // a bad VORAZ_ISA fails here, once, and no file takes the blame
  for (const std::string& path : paths) protect_input(path);
  int status = 0;
  for (const std::string& path : paths) {
    try {
      InputFile input(path);
      naming_errors(input.name(), [&] { work(input); });
    } catch (const FileError& error) {
      report(error);
      status = 1;
    }
  }
  return status;
}

int for_each_compressed_file(const std::vector<std::string>& paths,
                             const std::function<void(InputFile&)>& work) {
  return for_each_file(paths, [&](InputFile& input) {
    if (input.is_terminal()) {
      throw FileError(input.name(), "compressed data is not read from a terminal; name a file");
    }
    work(input);
  });
}

}  // namespace voraz::cli
