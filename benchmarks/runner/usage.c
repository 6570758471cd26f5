/* usage FILE COMMAND...: runs the command, and writes to FILE its CPU seconds and peak resident bytes, children included. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
enum { RSS_UNIT = 1 };
#else
enum { RSS_UNIT = 1024 };
#endif

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    perror(argv[2]);
    _exit(127);
  }
  int status;
  struct rusage used;
  FILE *file = child > 0 && wait4(child, &status, 0, &used) == child ? fopen(argv[1], "w") : NULL;
  if (!file) return perror("usage"), 126;
  fprintf(file, "%f %ld\n", seconds(used.ru_utime) + seconds(used.ru_stime), used.ru_maxrss * RSS_UNIT);
  fclose(file);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
