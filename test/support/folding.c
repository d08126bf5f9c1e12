// folding STORE MOUNT: shows STORE/files at MOUNT, where names match whatever their case and normal form.
// Locks are left to the kernel, so two holders exclude each other only if they spell the path alike.
#define _GNU_SOURCE
#define FUSE_USE_VERSION 31
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

// Pairs of a character and its folded form, in order. folding.ts writes them, since libc cannot normalize.
static const char *const FOLDS[][2] = {
#include "folds.h"
};

static const char *store;

static int compare_start(const void *text, const void *pair) {
  const char *character = *(const char *const *)pair;
  return strncmp(text, character, strlen(character));
}

static char *fold(const char *name, char *folded) {
  char *end = folded;
  while (*name) {
    const char *const *pair = bsearch(name, FOLDS, sizeof FOLDS / sizeof *FOLDS, sizeof *FOLDS, compare_start);
    if (pair) end = stpcpy(end, pair[1]);
    else *end++ = *name;
    name += pair ? strlen(pair[0]) : 1;
  }
  *end = 0;
  return folded;
}

// Adds to `directory` the name of its entry that matches `name`, or else `name`.
static void descend(char *directory, const char *name) {
  char *end = directory + strlen(directory), wanted[PATH_MAX], other[PATH_MAX];
  struct stat status;
  sprintf(end, "/%s", name);
  if (lstat(directory, &status) == 0 || errno != ENOENT) return;
  *end = 0;
  DIR *listing = opendir(directory);
  struct dirent *entry = NULL;
  fold(name, wanted);
  while (listing && (entry = readdir(listing)) && strcmp(fold(entry->d_name, other), wanted) != 0) continue;
  sprintf(end, "/%s", entry ? entry->d_name : name);
  if (listing) closedir(listing);
}

static char *locate(const char *path, char *found) {
  // libfuse renames a file that is removed while open. Out of the tree, git cannot see it.
  const char *removed = strstr(path, "/.fuse_hidden");
  if (removed) return strcpy(found, removed + 1);
  char *names = strdupa(path);
  strcpy(found, "files");
  for (char *name = strtok(names, "/"); name; name = strtok(NULL, "/")) descend(found, name);
  return found;
}

#define STORED(path) locate(path, (char[4 * PATH_MAX]){0})
typedef struct fuse_file_info *File;

static int answer(long result) { return result < 0 ? -errno : result; }

static int on_rename(const char *from, const char *to, unsigned flags) {
  char *source = STORED(from), *target = STORED(to);
  if (strcmp(source, target) == 0) strcpy(strrchr(target, '/'), strrchr(to, '/'));
  return answer(renameat2(AT_FDCWD, source, AT_FDCWD, target, flags));
}

static int on_readdir(const char *path, void *out, fuse_fill_dir_t add, off_t at, File file, enum fuse_readdir_flags how) {
  DIR *listing = opendir(STORED(path));
  if (!listing) return -errno;
  for (struct dirent *entry; (entry = readdir(listing));)
    add(out, entry->d_name, &(struct stat){.st_ino = entry->d_ino, .st_mode = DTTOIF(entry->d_type)}, 0, 0);
  return answer(closedir(listing));
}

static int on_readlink(const char *path, char *text, size_t size) {
  ssize_t length = readlink(STORED(path), text, size - 1);
  if (length < 0) return -errno;
  text[length] = 0;
  return 0;
}

static int on_create(const char *path, mode_t mode, File file) {
  int descriptor = open(STORED(path), file->flags, mode);
  file->fh = descriptor;
  return descriptor < 0 ? -errno : 0;
}

static int on_getattr(const char *path, struct stat *status, File file) {
  return answer(file ? fstat(file->fh, status) : lstat(STORED(path), status));
}

static int on_truncate(const char *path, off_t size, File file) {
  return answer(file ? ftruncate(file->fh, size) : truncate(STORED(path), size));
}

static int on_utimens(const char *path, const struct timespec times[2], File file) {
  return answer(utimensat(AT_FDCWD, STORED(path), times, AT_SYMLINK_NOFOLLOW));
}

static int on_read(const char *path, char *bytes, size_t size, off_t at, File file) {
  return answer(pread(file->fh, bytes, size, at));
}

static int on_write(const char *path, const char *bytes, size_t size, off_t at, File file) {
  return answer(pwrite(file->fh, bytes, size, at));
}

static int on_open(const char *path, File file) { return on_create(path, 0, file); }
static int on_release(const char *path, File file) { return answer(close(file->fh)); }
static int on_mknod(const char *path, mode_t mode, dev_t device) { return answer(mknod(STORED(path), mode, device)); }
static int on_mkdir(const char *path, mode_t mode) { return answer(mkdir(STORED(path), mode)); }
static int on_rmdir(const char *path) { return answer(rmdir(STORED(path))); }
static int on_unlink(const char *path) { return answer(unlink(STORED(path))); }
static int on_link(const char *from, const char *to) { return answer(link(STORED(from), STORED(to))); }
static int on_symlink(const char *text, const char *path) { return answer(symlink(text, STORED(path))); }
static int on_chmod(const char *path, mode_t mode, File file) { return answer(chmod(STORED(path), mode)); }
static int on_chown(const char *path, uid_t user, gid_t group, File file) { return answer(lchown(STORED(path), user, group)); }
static int on_statfs(const char *path, struct statvfs *status) { return answer(statvfs(".", status)); }

static void *on_init(struct fuse_conn_info *connection, struct fuse_config *config) {
  if (chdir(store) != 0) exit(1);
  umask(0);
  config->use_ino = 1;
  // The kernel takes each spelling for another file, so what it remembered of one would go stale.
  config->entry_timeout = config->attr_timeout = config->negative_timeout = 0;
  return NULL;
}

int main(int count, char **arguments) {
  static const struct fuse_operations operations = {
      .init = on_init,       .getattr = on_getattr,   .readdir = on_readdir, .readlink = on_readlink,
      .create = on_create,   .open = on_open,         .read = on_read,       .write = on_write,
      .release = on_release, .truncate = on_truncate, .mknod = on_mknod,     .mkdir = on_mkdir,
      .rmdir = on_rmdir,     .unlink = on_unlink,     .rename = on_rename,   .link = on_link,
      .symlink = on_symlink, .chmod = on_chmod,       .chown = on_chown,     .utimens = on_utimens,
      .statfs = on_statfs,
  };
  if (count != 3) return 2;
  store = arguments[1];
  char *options[] = {arguments[0], "-s", "-odefault_permissions", arguments[2], NULL};
  return fuse_main(4, options, &operations, NULL);
}
