/* The two 8259 interrupt controllers, through which the timer, keyboard and serial port reach the first CPU. */
#pragma once

/* Moves their vectors clear of the CPU's exceptions, and lets those three through. They need no acknowledging. */
void pic_init(void);
