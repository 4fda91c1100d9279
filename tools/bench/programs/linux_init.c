/* Linux's first process: runs /syncbench, and restarts the machine, which ends QEMU, once the output has left. */
#include <sys/reboot.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    (void)argc;
    if (fork() == 0) {
        execv("/syncbench", argv);
        _exit(1);
    }
    wait(NULL);
    tcdrain(STDOUT_FILENO);
    return reboot(RB_AUTOBOOT);
}
