/* Stands in front of a `void main`, whose status would be whatever a register happens to hold: that is no failure. */

void __real_main(int argc, char **argv, char **envp);

int __wrap_main(int argc, char **argv, char **envp)
{
    __real_main(argc, argv, envp);
    return 0;
}
