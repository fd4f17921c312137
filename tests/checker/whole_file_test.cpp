// A file takes its name only when it is finished, and no draft stays behind.
#include "checker/platform/whole_file.hpp"

#include <unistd.h>

#include <system_error>

#include "checker/scratch_folder.hpp"

namespace lazyta::checker {
namespace {

class WholeFiles : public ScratchFolderTest {
 protected:
  WholeFiles() { write("file", "earlier"); }
  [[nodiscard]] auto file_count() const { return std::distance(std::filesystem::directory_iterator(root), {}); }
};

TEST_F(WholeFiles, TheEarlierFileStandsUntilTheNewOneIsFinished) {
  WholeFile file(root / "file");
  file.write("later");
  EXPECT_EQ(read("file"), "earlier");
  file.finish();
  EXPECT_EQ(read("file"), "later");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(WholeFiles, AnUnfinishedOneLeavesNothing) {
  WholeFile(root / "file").write("later");
  EXPECT_EQ(read("file"), "earlier");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(WholeFiles, ARenameThatFailsLeavesNothing) {
  std::filesystem::create_directory(root / "folder");
  EXPECT_THROW(WholeFile(root / "folder").finish(), std::system_error);
  EXPECT_EQ(file_count(), 2);
}

// Processes in two containers can have one number and share a folder.
TEST_F(WholeFiles, TheDraftOfAnotherProcessIsLeftAlone) {
  const std::string foreign = ".lazyta-" + std::to_string(getpid()) + "-0";
  write(foreign, "foreign");
  const WholeFile file(root / "file");
  EXPECT_EQ(file_count(), 3);
  WholeFile::remove_draft();
  EXPECT_EQ(file_count(), 2);
  EXPECT_EQ(read(foreign), "foreign");
}

}  // namespace
}  // namespace lazyta::checker
