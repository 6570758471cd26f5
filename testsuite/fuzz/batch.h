/* The main of a batch. Each five arguments are one run, `program n m x f`, made in a child: a fork is cheaper than a start. */
#include <sys/wait.h>
#include <unistd.h>

UNCHECKED int main(int argc, char **argv) {
  setvbuf(stdout, 0, _IONBF, 0);
  for (char **run = argv + 1; *run; run += 5) {
    if (fork() == 0) {
      alarm(10);
      printf("%lu\n", programs[atoi(run[0])](atol(run[1]), atol(run[2]), atol(run[3]), atol(run[4])));
      _exit(0);
    }
    int status;
    if (wait(&status) < 0) return 1;
    printf("\f%d\f", WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
    fputs("\f", stderr);
  }
  return 0;
}
